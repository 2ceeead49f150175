<script setup lang="ts">
defineProps<{ what: string }>()
</script>

<template>
  <p
    class="failure row"
    role="alert"
  >
    {{ what }} did not load.
    <button @click="invalidateCacheStores()">
      Try again
    </button>
  </p>
</template>

<style scoped>
p.failure { color: var(--danger); }
</style>
