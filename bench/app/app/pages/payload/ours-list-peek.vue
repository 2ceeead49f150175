<script setup lang="ts">
const people = useLoadedPersonStore()
const list = await usePersonList().load('all')
</script>

<template>
  <main>
    <p v-for="id in list.ids" :key="id">{{ people.peek(id)!.first }}</p>
  </main>
</template>
