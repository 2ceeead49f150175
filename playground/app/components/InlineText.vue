<script setup lang="ts">
import { useMounted } from '@vueuse/core'

const props = defineProps<{ saved: string, wraps?: boolean }>()
const emit = defineEmits<{ save: [text: string] }>()
const typed = ref<string>()
const text = computed({ get: () => typed.value ?? props.saved, set: text => typed.value = text })
// Before hydration nothing would hear Enter, and the text would look saved.
const isMounted = useMounted()

function commit(): void {
  if (typed.value !== undefined) emit('save', typed.value)
  typed.value = undefined
}

function keydown(event: KeyboardEvent): void {
  if (event.key === 'Escape') typed.value = undefined
  if (event.key !== 'Enter' || event.isComposing) return
  event.preventDefault()
  commit()
}

// Back leaves the page while the field still has the focus.
onBeforeUnmount(commit)
</script>

<template>
  <textarea
    v-if="wraps"
    v-model="text"
    :class="['inline', { unsaved: typed !== undefined }]"
    :readonly="!isMounted"
    v-on="{ keydown, blur: commit }"
  />
  <input
    v-else
    v-model="text"
    :class="['inline', { unsaved: typed !== undefined }]"
    :readonly="!isMounted"
    v-on="{ keydown, blur: commit }"
  >
</template>

<style scoped>
.inline { margin-left: -5px; padding: 3px 5px; border: 0; border-radius: 5px; background: none; }
.inline:read-write:hover { background: var(--accent-soft); }
.inline.unsaved { background: #fff3c9; }
input { text-overflow: ellipsis; }
textarea { field-sizing: content; resize: none; }
</style>
