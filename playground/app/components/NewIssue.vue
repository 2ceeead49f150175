<script setup lang="ts">
const session = useSessionStore().get('current')
const board = useBoardStore().get('current')
const { attempt } = useToasts()
const title = ref('')

function create(): void {
  const body = { title: title.value, requestId: newRequestId() }
  const { userId } = session
  title.value = ''
  // The card has a negative id until the server has given it one.
  attempt(`"${body.title}" was not created.`, () => board.insert(newIssue(-Date.now(), body.title, userId), {
    request: ({ signal }) => $fetch<Issue>('/api/issues', { method: 'POST', query: { userId }, body, signal }),
  }).finally(invalidateListsAndCounts), body.requestId)
}
</script>

<template>
  <form
    class="row"
    @submit.prevent="create"
  >
    <input
      v-model.trim="title"
      class="box grow"
      aria-label="New issue"
      placeholder="Title of a new issue"
      :maxlength="maxLength.title"
    >
    <button
      class="primary"
      :disabled="!title"
    >
      Add
    </button>
  </form>
</template>
