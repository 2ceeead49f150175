<script setup lang="ts">
const store = useLoadedPersonStore()
const people = await Promise.all(range(PAYLOAD_RECORDS).map(id => store.load(id)))
</script>

<template>
  <main>
    <p v-for="{ data } in people" :key="data!.id">{{ data!.first }}</p>
  </main>
</template>
