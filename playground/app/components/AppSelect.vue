<script setup lang="ts" generic="Id extends string | number">
import { useMounted } from '@vueuse/core'

defineProps<{ options: { id: Id, name: string }[] }>()
const selected = defineModel<Id>({ required: true })
// Hydration would undo a choice that was made before it.
const isMounted = useMounted()
</script>

<template>
  <select
    v-model="selected"
    :disabled="!isMounted"
  >
    <option
      v-for="{ id, name } in options"
      :key="id"
      :value="id"
    >
      {{ name }}
    </option>
  </select>
</template>
