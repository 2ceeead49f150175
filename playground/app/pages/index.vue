<script setup lang="ts">
const colours = ['#9aa1b5', '#f0a020', '#5b5bd6', '#2ba572']

const issues = useIssueStore()
const columns = useColumnStore()
const bulk = useBulkChanges()
const board = boardStatuses.map(status => ({ status, column: columns.get(status) }))
const grabbed = shallowRef<{ id: number, press: PointerEvent }>()
const announcement = ref('')

function grab(id: number, press: PointerEvent): void {
  if (press.button === 0 && press.isPrimary) grabbed.value = { id, press }
}

/** A move is one edit of the issue. The columns follow by their `where` and `sort`. */
function move(id: number, status: Status, index: number): void {
  const issue = issues.get(id)
  const column = columns.get(status)
  if (!issue.data || column.ids[index] === issue.data.id) return
  const { place, inTheWay } = column.placeAt(index, issue.data.id)
  if (inTheWay.length) bulk.line([...inTheWay, issue.data.id], status, place)
  else issue.update('place', { status, place })
  announcement.value = `${issue.key} is card ${index + 1} of ${column.ids.length} in ${statusNames[status]}.`
}

function step(id: number, from: number, across: number, down: number): void {
  const to = board[from + across]
  if (!to) return
  const last = to.column.ids.length - (across ? 0 : 1)
  move(id, to.status, Math.max(0, Math.min(board[from]!.column.ids.indexOf(id) + down, last)))
}

// A card that changes its column is a new element, also when a failure moves it back. Its handle gets the focus again.
let focusedCard: string | undefined
onBeforeUpdate(() => focusedCard = document.activeElement?.closest<HTMLElement>('[data-card]')?.dataset.card)
onUpdated(() => {
  if (!focusedCard || document.activeElement !== document.body) return
  document.querySelector<HTMLElement>(`[data-card="${CSS.escape(focusedCard)}"] .handle`)?.focus()
})

// `load` makes a navigation wait. It rejects on a failure, which this page shows in place.
await Promise.allSettled(boardStatuses.map(status => columns.load(status)))
</script>

<template>
  <div>
    <PageHeader
      title="Board"
      hint="Drag a card. Rename someone in the sidebar: every card follows, after one evaluation."
    />
    <LoadFailure
      v-if="board.some(({ column }) => column.error)"
      class="notice"
      what="The board"
    />
    <div class="columns">
      <section
        v-for="({ status, column }, index) in board"
        :key="status"
        class="stack"
        :aria-label="statusNames[status]"
        :data-status="status"
      >
        <h2 class="row">
          <i :style="{ background: colours[index] }" />
          {{ statusNames[status] }} <span class="muted">{{ column.ids.length }}</span>
        </h2>
        <NewIssue v-if="status === 'todo'" />
        <ul class="stack">
          <BoardCard
            v-for="id in column.ids"
            :id="id"
            :key="issues.keyOf(id)"
            @grab="press => grab(id, press)"
            @step="(across, down) => step(id, index, across, down)"
          />
        </ul>
      </section>
    </div>
    <CardDrag
      v-if="grabbed"
      v-bind="grabbed"
      :key="grabbed.press.timeStamp"
      @drop="(status, index) => move(grabbed!.id, status, index)"
      @end="grabbed = undefined"
    />
    <p
      class="announcement"
      aria-live="polite"
    >
      {{ announcement }}
    </p>
  </div>
</template>

<style scoped>
.columns { display: grid; grid-template-columns: repeat(var(--columns, 4), minmax(0, 1fr)); padding: 12px 16px; }
section { min-height: 120px; padding: 8px; }
h2 { padding: 0 4px 2px; }
i { width: 9px; height: 9px; border-radius: 50%; }
.announcement { position: fixed; top: 0; clip-path: inset(50%); }

@media (width < 1200px) { .columns { --columns: 2; } }
@media (width < 520px) { .columns { --columns: 1; } }
</style>
