<script setup lang="ts">
const board = useBoardStore()
const colours = { todo: '#9aa1b5', doing: '#f0a020', review: '#5b5bd6', done: '#2ba572' }

const columns = computed(() => Object.entries(colours).map(([status, colour]) => ({
  name: statusNames[status as Status],
  colour,
  ids: board.issues.filter(issue => issue.status === status).map(issue => issue.id),
})))
</script>

<template>
  <div>
    <PageHeader
      title="Board"
      hint="Rename someone in the sidebar: every card follows, after one evaluation."
    />
    <div class="columns">
      <section
        v-for="column in columns"
        :key="column.name"
        class="stack"
        :aria-label="column.name"
      >
        <h2 class="row">
          <i :style="{ background: column.colour }" />
          {{ column.name }} <span class="muted">{{ column.ids.length }}</span>
        </h2>
        <IssueCard
          v-for="id in column.ids"
          :id="id"
          :key="id"
        />
      </section>
    </div>
  </div>
</template>

<style scoped>
.columns { display: grid; grid-template-columns: repeat(4, minmax(225px, 1fr)); gap: 16px; padding: 20px 24px; }
h2 { padding: 0 4px 2px; }
i { width: 9px; height: 9px; border-radius: 50%; }
</style>
