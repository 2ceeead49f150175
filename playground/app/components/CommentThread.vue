<script setup lang="ts">
const props = defineProps<{ issueId: number }>()
const session = useSessionStore().get('current')
const issues = useIssueStore()

// The server waits for a `get` in setup. A navigation does not, and shows the loading state.
const thread = useThreadStore().get(() => ({ issueId: props.issueId, userId: session.userId }))

// When a cached issue was deleted elsewhere, its comments are the first to tell.
watch(() => thread.error, error => error?.statusCode === 404 && issues.invalidate(props.issueId))

function post(text: string): void {
  const { issueId } = props
  const { userId } = session
  const body = { id: randomId(), text }
  // It is private until the server has it, so the next user of this tab does not see it. A failure shows on it.
  thread.insert({ ...body, issueId, authorId: userId, postedAt: Date.now(), private: true }, {
    request: ({ signal }) =>
      $fetch<IssueComment>(`/api/issues/${issueId}/comments`, { method: 'POST', query: { userId }, body, signal }),
    at: 'end',
    keepOnError: true,
  }).catch(() => {})
}
</script>

<template>
  <section class="stack">
    <h2>Comments</h2>
    <LoadFailure
      v-if="thread.status === 'error' && !thread.data"
      what="The comments"
    />
    <p
      v-else-if="thread.status === 'pending' && !thread.ids.length"
      class="muted"
    >
      Loading…
    </p>
    <ThreadComment
      v-for="id in thread.ids"
      :id="id"
      :key="id"
    />
    <p
      v-if="thread.status === 'error' && thread.data"
      class="muted"
    >
      Newer comments may be missing.
    </p>
    <CommentForm
      :issue-id="issueId"
      @post="post"
    />
  </section>
</template>
