<script setup lang="ts">
const props = defineProps<{ issueId: number }>()

// Awaiting `load` makes the server, and a navigation, wait for the comments.
const thread = await useThreadStore().load(() => props.issueId)
</script>

<template>
  <section class="stack">
    <h2>Comments</h2>
    <p
      v-if="thread.status === 'error'"
      class="row muted"
    >
      The comments did not load.
      <button @click="thread.refresh()">
        Try again
      </button>
    </p>
    <article
      v-for="comment in thread.comments"
      :key="comment.id"
      class="comment card stack"
    >
      <div class="row">
        <PersonChip :id="comment.authorId" />
        <span
          v-if="comment.private"
          class="tag private"
        >only you</span>
      </div>
      <p>{{ comment.text }}</p>
    </article>
    <CommentForm :issue-id="issueId" />
  </section>
</template>

<style scoped>
.comment { gap: 6px; padding: 12px 14px; }
p { overflow-wrap: anywhere; white-space: pre-line; }
</style>
