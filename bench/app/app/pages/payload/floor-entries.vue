<script setup lang="ts">
// What Vue alone costs for an entry of each record: a scope and a reactive object of refs. It has no store and no guard.
const { data: people } = await useAsyncData('people', async () => range(PAYLOAD_RECORDS).map(personOf))
const entries = people.value!.map(person => effectScope().run(() => reactive({
  data: shallowRef(person),
  status: shallowRef('success'),
  error: shallowRef(),
  refresh: async () => person,
}))!)
</script>

<template>
  <main>
    <p v-for="{ data } in entries" :key="data.id">{{ data.first }}</p>
  </main>
</template>
