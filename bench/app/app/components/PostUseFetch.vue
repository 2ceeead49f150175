<script setup lang="ts">
const props = defineProps<{ id: number }>()
const { data: post } = await useFetch<Post>('/api/feed/posts', { query: { id: props.id } })
// `defer` lets the rows of one author share a request.
const { data: author } = await useFetch<Person>('/api/feed/authors', { query: { id: post.value!.authorId }, dedupe: 'defer' })
</script>

<template>
  <p>{{ post?.title }} by <b>{{ author?.first }}</b></p>
</template>
