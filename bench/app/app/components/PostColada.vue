<script setup lang="ts">
import { useQuery } from '@pinia/colada'

const props = defineProps<{ id: number }>()
const { data: post } = useQuery({
  key: () => ['posts', props.id],
  query: ({ signal }) => $fetch<Post>('/api/feed/posts', { query: { id: props.id }, signal }),
})
</script>

<template>
  <p>{{ post?.title }} by <AuthorColada v-if="post" :id="post.authorId" /></p>
</template>
