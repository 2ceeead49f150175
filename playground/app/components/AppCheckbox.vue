<script setup lang="ts">
import { useMounted } from '@vueuse/core'

defineProps<{ disabled?: boolean }>()
const isChecked = defineModel<boolean>({ required: true })
// Hydration would undo a tick that was made before it.
const isMounted = useMounted()
</script>

<template>
  <input
    v-model="isChecked"
    type="checkbox"
    :disabled="disabled || !isMounted"
  >
</template>

<style scoped>
input { flex: none; width: 16px; height: 16px; margin: 0; accent-color: var(--accent); }
</style>
