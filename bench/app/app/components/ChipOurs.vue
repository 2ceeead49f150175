<script setup lang="ts">
const props = defineProps<{ id: number, write?: () => void, costly: boolean }>()
const person = usePersonStore().get(() => props.id)
props.write?.()
</script>

<template>
  <span :title="person.fullName">{{ person.initials }} {{ person.fullName }} {{ person.summary }}</span>
</template>
