<script setup lang="ts">
defineProps<{ what: string }>()
</script>

<template>
  <p
    class="failure row"
    role="alert"
  >
    {{ what }} did not load.
    <button @click="refetch">
      Try again
    </button>
  </p>
</template>

<style scoped>
p.failure { color: var(--danger); }
</style>
