<script setup lang="ts">
const ROW_HEIGHT = 44
const ROWS_RENDERED = 40
const ROWS_ABOVE = 4

const board = useBoardStore()
const first = ref(0)
const ids = computed(() => board.issues.slice(first.value, first.value + ROWS_RENDERED).map(issue => issue.id))

function followScroll({ target }: Event) {
  first.value = Math.max(0, Math.floor((target as HTMLElement).scrollTop / ROW_HEIGHT) - ROWS_ABOVE)
}
</script>

<template>
  <div class="page">
    <PageHeader
      title="All issues"
      hint="Scroll, and watch the cache panel: it keeps 60 issues at most."
    />
    <div
      class="list"
      @scroll.passive="followScroll"
    >
      <ul :style="{ height: `${board.issues.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }">
        <IssueRow
          v-for="id in ids"
          :id="id"
          :key="id"
          :style="{ height: `${ROW_HEIGHT}px` }"
        />
      </ul>
    </div>
  </div>
</template>

<style scoped>
.page { display: flex; flex-direction: column; min-height: 0; }
.list { overflow: auto; overflow-anchor: none; }
</style>
