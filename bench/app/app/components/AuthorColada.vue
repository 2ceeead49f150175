<script setup lang="ts">
// A component of its own: the server starts a component's queries together, so it would not wait for a dependent one.
import { useQuery } from '@pinia/colada'

const props = defineProps<{ id: number }>()
const { data: author } = useQuery({
  key: () => ['authors', props.id],
  query: ({ signal }) => $fetch<Person>('/api/feed/authors', { query: { id: props.id }, signal }),
})
</script>

<template>
  <b>{{ author?.first }}</b>
</template>
