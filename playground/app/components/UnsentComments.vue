<script setup lang="ts">
// What the user has written for an issue that has gone, to copy or to discard.
const props = defineProps<{ issueId: number }>()
const session = useSessionStore().get('current')
const comments = useCommentStore()
const drafts = useMyDrafts()

const ids = computed(() => comments.writes().flatMap(write => write.ids).filter((id) => {
  const comment = comments.peek(id)
  return comment?.issueId === props.issueId && comment.authorId === session.userId
}))
</script>

<template>
  <section class="stack">
    <ThreadComment
      v-for="id in ids"
      :id="id"
      :key="id"
    />
    <article
      v-if="drafts.byIssue.has(issueId)"
      class="draft card stack"
    >
      <p>{{ drafts.byIssue.get(issueId) }}</p>
      <div class="row">
        <span class="muted grow">Your draft</span>
        <button @click="drafts.write(issueId, '')">
          Discard
        </button>
      </div>
    </article>
  </section>
</template>

<style scoped>
section { max-width: 640px; margin: auto; padding: 0 24px; }
.draft { padding: 12px 14px; white-space: pre-wrap; overflow-wrap: anywhere; }
</style>
