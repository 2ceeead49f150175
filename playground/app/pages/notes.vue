<script setup lang="ts">
const session = useSessionStore().get('current')
// Given a getter, `get` returns a view, which moves to another entry when the user changes.
const notebook = useNotebookStore().get(() => session.userId)
</script>

<template>
  <div>
    <PageHeader
      title="My notes"
      hint="Only you see these. Switch user, and nothing of them stays."
    />
    <LoadFailure
      v-if="notebook.error"
      class="notice"
      what="Your notes"
    />
    <p
      v-else-if="!notebook.data?.length"
      class="notice"
    >
      {{ notebook.data ? 'You have no notes.' : 'Loading…' }}
    </p>
    <ul class="stack">
      <IssueNote
        v-for="note in notebook.data"
        :key="note.issueId"
        :note="note"
      />
    </ul>
  </div>
</template>

<style scoped>
ul { max-width: 820px; margin: auto; padding: 28px 24px; }
</style>
