<script setup lang="ts">
const props = defineProps<{ id: number, contender: string, record?: Person }>()
const person = rowContenders[props.contender]!(props)
onBeforeUpdate(() => counts.renders++)
</script>

<template>
  <p>{{ person.initials }} {{ person.summary }}</p>
</template>
