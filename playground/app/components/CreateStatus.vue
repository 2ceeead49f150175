<script setup lang="ts">
// Tells of the write that creates a comment or an issue.
defineProps<{ write: StoreWrite | undefined }>()
</script>

<template>
  <div
    v-if="write?.error"
    class="failed row"
    role="alert"
  >
    <span>Not saved. {{ reasonOf(write.error) }}</span>
    <button @click="write.retry()">
      Try again
    </button>
    <button @click="write.discard()">
      Discard
    </button>
  </div>
  <span
    v-else-if="write"
    class="muted"
  >Saving…</span>
</template>

<style scoped>
.failed { flex-wrap: wrap; color: var(--danger); font-size: 12px; }
.failed span { width: 100%; }
button { padding: 2px 8px; }
</style>
