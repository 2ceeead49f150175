<script setup lang="ts">
const props = defineProps<{ field: TextField }>()
const text = computed({ get: () => props.field.text, set: text => props.field.type(text) })
</script>

<template>
  <input
    v-model="text"
    :class="{ unsaved: field.isUnsaved }"
    @blur="field.commit"
    @keydown.enter="field.commit"
    @keydown.esc="field.cancel"
  >
</template>

<style scoped>
input { margin-left: -5px; padding: 3px 5px; border: 0; border-radius: 5px; background: none; text-overflow: ellipsis; }
input:hover { background: var(--accent-soft); }
input.unsaved { background: #fff3c9; }
</style>
