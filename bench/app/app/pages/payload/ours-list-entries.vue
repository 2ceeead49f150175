<script setup lang="ts">
const list = await usePersonList().load('all')
</script>

<template>
  <main>
    <p v-for="{ data } in list.items" :key="data!.id">{{ data!.first }}</p>
  </main>
</template>
