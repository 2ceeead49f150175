<script setup lang="ts">
const props = defineProps<{ field: TextField, wraps?: boolean }>()
const text = computed({ get: () => props.field.text, set: text => props.field.type(text) })

function keydown(event: KeyboardEvent): void {
  if (event.key === 'Escape') props.field.cancel()
  if (event.key !== 'Enter' || event.isComposing) return
  event.preventDefault()
  props.field.commit()
}
</script>

<template>
  <textarea
    v-if="wraps"
    v-model="text"
    :class="['inline', { unsaved: field.isUnsaved }]"
    v-on="{ keydown, blur: field.commit }"
  />
  <input
    v-else
    v-model="text"
    :class="['inline', { unsaved: field.isUnsaved }]"
    v-on="{ keydown, blur: field.commit }"
  >
</template>

<style scoped>
.inline { margin-left: -5px; padding: 3px 5px; border: 0; border-radius: 5px; background: none; }
.inline:hover { background: var(--accent-soft); }
.inline.unsaved { background: #fff3c9; }
input { text-overflow: ellipsis; }
textarea { field-sizing: content; resize: none; }
</style>
