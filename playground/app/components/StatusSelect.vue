<script setup lang="ts" generic="Value extends string">
const selected = defineModel<Value>({ required: true })
</script>

<template>
  <select v-model="selected">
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
