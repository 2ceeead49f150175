<script setup lang="ts">
const { data: people } = await useAsyncData('people', async () => range(PAYLOAD_RECORDS).map(personOf))
</script>

<template>
  <main>
    <p v-for="person in people" :key="person.id">{{ person.first }}</p>
  </main>
</template>
