<script setup lang="ts">
const colours = [['todo', '#9aa1b5'], ['doing', '#f0a020'], ['review', '#5b5bd6'], ['done', '#2ba572']] as const

const boards = useBoardStore()
const board = boards.get('current')
// `load` makes a navigation wait. It rejects on a failure, which this page shows in place.
await Promise.allSettled([boards.load('current')])
</script>

<template>
  <div>
    <PageHeader
      title="Board"
      hint="Rename someone in the sidebar: every card follows, after one evaluation."
    />
    <LoadFailure
      v-if="board.failure"
      class="notice"
      what="The board"
    />
    <div class="columns">
      <section
        v-for="[status, colour] in colours"
        :key="status"
        class="stack"
        :aria-label="statusNames[status]"
      >
        <h2 class="row">
          <i :style="{ background: colour }" />
          {{ statusNames[status] }} <span class="muted">{{ board.issuesIn(status).length }}</span>
        </h2>
        <NewIssue v-if="status === 'todo'" />
        <IssueCard
          v-for="{ id } in board.issuesIn(status)"
          :id="id"
          :key="id"
        />
      </section>
    </div>
  </div>
</template>

<style scoped>
.columns { display: grid; grid-template-columns: repeat(var(--columns, 4), minmax(0, 1fr)); gap: 16px; padding: 20px 24px; }
h2 { padding: 0 4px 2px; }
i { width: 9px; height: 9px; border-radius: 50%; }

@media (width < 1200px) { .columns { --columns: 2; } }
@media (width < 520px) { .columns { --columns: 1; } }
</style>
