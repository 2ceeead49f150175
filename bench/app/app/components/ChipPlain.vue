<script setup lang="ts">
const props = defineProps<{ id: number, write?: () => void, costly: boolean }>()
const { fullName, initials, summary } = derive(usePeople().byId[props.id]!, props.costly)
props.write?.()
</script>

<template>
  <span :title="fullName">{{ initials }} {{ fullName }} {{ summary }}</span>
</template>
