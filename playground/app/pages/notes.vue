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
      <li
        v-for="note in notebook.data"
        :key="note.issueId"
      >
        <IssueCard :id="note.issueId" />
        <p class="note card">
          {{ note.text }}
        </p>
      </li>
    </ul>
  </div>
</template>

<style scoped>
ul { max-width: 820px; margin: auto; padding: 28px 24px; }
li { display: grid; grid-template-columns: repeat(auto-fit, minmax(240px, 1fr)); gap: 10px; }
.note { padding: 12px 14px; border-color: #f0e2ae; background: #fffae6; }
</style>
