<script setup lang="ts">
import { useMounted } from '@vueuse/core'

const selected = defineModel<number>({ required: true })
const workspace = useWorkspaceStore().get('current')
// Hydration would undo a choice that was made before it.
const isMounted = useMounted()
</script>

<template>
  <select
    v-model="selected"
    :disabled="!isMounted"
  >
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
