<script setup lang="ts">
const session = useSessionStore().get('current')
const comments = useCommentStore()

const hasWrite = (status: StoreWrite['status']) => cacheStoreWrites().some(write => write.status === status)
// A comment can fail after its author has gone to another page.
const failedComment = computed(() => comments.writes()
  .map(write => write.status === 'error' ? comments.peek(write.ids[0]) : undefined)
  .find(comment => comment?.authorId === session.userId))
</script>

<template>
  <span
    class="row"
    role="status"
  >
    <NuxtLink
      v-if="failedComment"
      :to="`/issues/${failedComment.issueId}`"
      class="not-saved tag"
    >A comment was not posted</NuxtLink>
    <span
      v-else-if="hasWrite('error')"
      class="not-saved tag"
    >Not saved</span>
    <span
      v-else-if="hasWrite('pending')"
      class="saving tag"
    >Saving…</span>
  </span>
</template>

<style scoped>
.not-saved { --hue: 355; }
a { text-decoration: underline; }
</style>
