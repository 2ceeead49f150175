<script setup lang="ts">
const selected = defineModel<number>({ required: true })
const workspace = useWorkspaceStore().get('current')
</script>

<template>
  <select v-model="selected">
    <slot />
    <option
      v-for="person in workspace.people"
      :key="person.id"
      :value="person.id"
    >
      {{ person.name }}
    </option>
  </select>
</template>
