<script setup lang="ts">
const selected = defineModel<number>({ required: true })
const board = useBoardStore()
</script>

<template>
  <select v-model="selected">
    <option
      v-for="person in board.people"
      :key="person.id"
      :value="person.id"
    >
      {{ person.name }}
    </option>
  </select>
</template>
