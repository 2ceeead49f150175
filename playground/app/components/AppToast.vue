<script setup lang="ts">
const { toasts, dismiss } = useToasts()
const { currentRoute } = useRouter()

// A failure stays until it is dealt with, on any page.
watch(() => currentRoute.value.path, () => toasts.forEach((toast, key) => toast.isFailure || dismiss(key)))
</script>

<template>
  <div class="toasts stack">
    <div
      v-for="([subject, toast], index) in toasts"
      :key="index"
      class="toast card row"
      :role="toast.isFailure ? 'alert' : 'status'"
    >
      <span class="grow">{{ toast.text }}</span>
      <button @click="toast.run()">
        {{ toast.label }}
      </button>
      <button @click="dismiss(subject)">
        Dismiss
      </button>
    </div>
  </div>
</template>

<style scoped>
.toasts { position: fixed; z-index: 2; inset: auto 16px 16px; max-width: max-content; margin: auto; }
.toast { padding: 10px 10px 10px 16px; border-color: var(--accent); }
[role=alert] { border-color: var(--danger); color: var(--danger); }
</style>
