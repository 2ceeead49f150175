<script setup lang="ts">
const props = defineProps<{ id: number }>()
const { initials, hue } = usePersonStore().getRefs(() => props.id)
</script>

<template>
  <span
    class="avatar"
    :style="{ '--hue': hue }"
    aria-hidden="true"
  >{{ initials }}</span>
</template>

<style scoped>
.avatar { display: grid; flex: none; place-items: center; width: 23px; height: 23px; border-radius: 50%; background: hsl(var(--hue) 70% 86%); color: hsl(var(--hue) 65% 24%); font-size: 9.5px; font-weight: 700; }
</style>
