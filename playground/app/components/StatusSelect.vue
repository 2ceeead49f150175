<script setup lang="ts" generic="Value extends string">
import { useMounted } from '@vueuse/core'

const selected = defineModel<Value>({ required: true })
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
      v-for="(name, status) in statusNames"
      :key="status"
      :value="status"
    >
      {{ name }}
    </option>
  </select>
</template>
