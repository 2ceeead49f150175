<script setup lang="ts">
const { message } = useFailure()
</script>

<template>
  <div
    v-if="message"
    class="card row"
    role="alert"
  >
    {{ message }}
    <button @click="message = ''">
      Dismiss
    </button>
  </div>
</template>

<style scoped>
div { position: fixed; right: 24px; bottom: 24px; padding: 10px 10px 10px 16px; border-color: var(--danger); color: var(--danger); }
</style>
