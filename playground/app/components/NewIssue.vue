<script setup lang="ts">
const sessions = useSessionStore()
const session = sessions.get('current')
const column = useColumnStore().get('todo')
const title = ref('')

function create(): void {
  const body = { title: title.value, place: column.placeAt(0).place, requestId: randomId() }
  const { userId } = session
  title.value = ''
  // The issue has a negative id until the server has given it one. A failure shows on its card.
  column.insert(newIssue(-Date.now(), body.title, userId, body.place), {
    request: ({ signal }) =>
      $fetch<Issue>('/api/issues', { method: 'POST', headers: fromThisTab, query: { userId }, body, signal }),
    keepOnError: true,
  }).catch(() => {})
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
    <!-- During a switch of user, the cookie still names the earlier one. -->
    <button
      class="primary"
      :disabled="!title || sessions.isSaving()"
    >
      Add
    </button>
  </form>
</template>
