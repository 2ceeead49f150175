<script setup lang="ts">
const props = defineProps<{ id: number }>()
const person = usePersonStore().get(() => props.id)
</script>

<template>
  <span
    class="person row"
    :data-person="id"
  >
    <PersonAvatar :id="id" />
    <span class="clip">{{ person.name }}</span>
  </span>
</template>

<style scoped>
.person { gap: 6px; min-width: 0; font-size: 12.5px; }
</style>
