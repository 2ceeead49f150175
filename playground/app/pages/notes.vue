<script setup lang="ts">
// Given a getter, `load` returns a view, which moves to the new entry when the user changes.
const notebook = await useNotebookStore().load(() => 'me' as const)
</script>

<template>
  <div>
    <PageHeader
      title="My notes"
      hint="Only you see these. Switch user, and nothing of them stays."
    />
    <ul class="stack">
      <li
        v-for="note in notebook.notes"
        :key="note.issueId"
      >
        <IssueCard :id="note.issueId" />
        <p class="note card">
          {{ note.text }}
        </p>
      </li>
      <li
        v-if="!notebook.notes.length && notebook.status !== 'pending'"
        class="muted"
      >
        {{ notebook.status === 'error' ? 'Your notes did not load.' : 'You have no notes on this board.' }}
      </li>
    </ul>
  </div>
</template>

<style scoped>
ul { max-width: 820px; margin: auto; padding: 28px 24px; }
li { display: grid; grid-template-columns: 1fr 1fr; gap: 10px; }
.note { padding: 12px 14px; border-color: #f0e2ae; background: #fffae6; }
</style>
