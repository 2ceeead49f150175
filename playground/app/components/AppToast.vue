<script setup lang="ts">
const { toasts, dismiss } = useToasts()
const { currentRoute } = useRouter()

// Only the last Undo shows. The one before it comes next, so they can all be taken back in turn.
const lastUndo = computed(() => [...toasts.values()].findLast(toast => !toast.isFailure))
const shown = computed(() => [...toasts].filter(([, toast]) => toast.isFailure || toast === lastUndo.value))
const dismissUndos = () => toasts.forEach((toast, subject) => toast.isFailure || dismiss(subject))

// A failure stays until it is dealt with, on any page.
watch(() => currentRoute.value.path, dismissUndos)
</script>

<template>
  <div class="toasts stack">
    <div
      v-for="([subject, toast], index) in shown"
      :key="index"
      class="toast card row"
      :role="toast.isFailure ? 'alert' : 'status'"
    >
      <span class="grow">{{ toast.text }}</span>
      <button @click="toast.run()">
        {{ toast.label }}
      </button>
      <button @click="toast.isFailure ? dismiss(subject) : dismissUndos()">
        Dismiss
      </button>
    </div>
  </div>
</template>

<style scoped>
.toasts { position: fixed; z-index: 2; inset: auto 16px 16px; max-width: max-content; max-height: 30dvh; margin: auto; overflow-y: auto; }
.toast { padding: 10px 10px 10px 16px; border-color: var(--accent); }
[role=alert] { border-color: var(--danger); color: var(--danger); }
</style>
