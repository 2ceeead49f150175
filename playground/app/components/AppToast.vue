<script setup lang="ts">
const { toast } = useToast()
const { currentRoute } = useRouter()

function dismiss(): void {
  toast.value = undefined
}

function act({ action }: Toast): void {
  dismiss()
  action.run()
}

watch(() => currentRoute.value.path, dismiss)
</script>

<template>
  <div
    v-if="toast"
    class="toast card row"
    :role="toast.isFailure ? 'alert' : 'status'"
  >
    <span class="grow">{{ toast.text }}</span>
    <button @click="act(toast)">
      {{ toast.action.label }}
    </button>
    <button @click="dismiss">
      Dismiss
    </button>
  </div>
</template>

<style scoped>
.toast { position: fixed; z-index: 2; bottom: 16px; left: 50%; width: max-content; max-width: calc(100% - 32px); padding: 10px 10px 10px 16px; border-color: var(--accent); translate: -50%; }
[role=alert] { border-color: var(--danger); color: var(--danger); }
</style>
