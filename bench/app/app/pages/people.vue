<script setup lang="ts">
import { ChipOurs, ChipPinia, ChipPlain, ChipVueCacheStore } from '#components'

const { query } = useRoute()
const chips = { 'ours': ChipOurs, 'pinia': ChipPinia, 'plain': ChipPlain, 'vue-cache-store': ChipVueCacheStore }
const Chip = chips[query.contender as keyof typeof chips]
const times = Number(query.times)
const ids = Object.keys(usePeople().byId).map(Number)
const { costly, unrelated: { write } } = useSettings()
</script>

<template>
  <main>
    <section v-for="place in times" :key="place">
      <Chip v-for="id in ids" :id="id" :key="id" :costly="costly" :write="write" />
    </section>
  </main>
</template>
