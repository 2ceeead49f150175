<script setup lang="ts">
// No store and no computed: what is left when deriving costs nothing. No contender can beat it.
const props = defineProps<{ id: number, write?: () => void, costly: boolean }>()
const { fullName, initials, summary } = derivedAhead(props.id, props.costly)
props.write?.()
</script>

<template>
  <span :title="fullName">{{ initials }} {{ fullName }} {{ summary }}</span>
</template>
