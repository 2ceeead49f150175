<script setup lang="ts">
const props = defineProps<{ id: number }>()
const post = await usePostStore().load(() => props.id)
</script>

<template>
  <p>{{ post.data?.title }} by <b>{{ post.author.data?.first }}</b></p>
</template>
