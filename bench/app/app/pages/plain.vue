<script setup lang="ts">
// A small page, where the module's cost for each request weighs most.
const { data: lines } = await useAsyncData('lines', async () => Array.from({ length: 50 }, (_, index) => `Line ${index}`))
</script>

<template>
  <main>
    <p v-for="line in lines" :key="line">{{ line }}</p>
  </main>
</template>
