<script setup lang="ts">
// The page knows what its rows need, and asks for all of it.
const { data: posts } = await useFetch<Post[]>('/api/feed/posts', { query: { ids: range(FEED_ROWS) } })
const { data: authors } = await useFetch<Person[]>('/api/feed/authors', { query: { ids: [...new Set(posts.value!.map(post => post.authorId))] } })
const byId = computed(() => new Map(authors.value!.map(author => [author.id, author])))
</script>

<template>
  <main>
    <p v-for="post in posts" :key="post.id">{{ post.title }} by <b>{{ byId.get(post.authorId)?.first }}</b></p>
  </main>
</template>
