<script setup lang="ts">
const props = defineProps<{ issueId: number }>()

// The server waits for a `get` in setup. A navigation does not, and shows the loading state.
const thread = useThreadStore().get(() => props.issueId)
</script>

<template>
  <section class="stack">
    <h2>Comments</h2>
    <LoadFailure
      v-if="thread.status === 'error'"
      what="The comments"
    />
    <p
      v-else-if="!thread.data"
      class="muted"
    >
      Loading…
    </p>
    <article
      v-for="comment in thread.data"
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
.comment p { white-space: pre-line; }
</style>
