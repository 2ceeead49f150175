<script setup lang="ts">
const props = defineProps<{ text: string, save: (text: string) => Promise<void> }>()
const { attempt } = useFailure()

const edited = ref(props.text)
watch(() => props.text, text => edited.value = text)

async function commit() {
  await attempt(() => props.save(edited.value))
  edited.value = props.text
}
</script>

<template>
  <input
    v-model="edited"
    @change="commit"
  >
</template>

<style scoped>
input { margin-left: -5px; padding: 3px 5px; border: 0; border-radius: 5px; background: none; text-overflow: ellipsis; }
input:hover { background: var(--accent-soft); }
</style>
