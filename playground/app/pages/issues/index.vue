<script setup lang="ts">
import { useIntersectionObserver } from '@vueuse/core'

const workspace = useWorkspaceStore().get('current')
const filter = useFilter()
const issues = useIssueStore()
const searches = useSearchStore()
const search = searches.get(() => ({ ...filter }), { keepPrevious: true })

// Only this filter's own rows count: not one that it hides, nor the last filter's, which show while it loads.
const own = searches.get(() => ({ ...filter }))
const ticked = ref(new Set<number>())
const selectable = computed(() => own.ids.filter(id => id > 0))
const selected = computed(() => selectable.value.filter(id => ticked.value.has(id)))

// The element is new after each page, so it is measured below the new rows.
useIntersectionObserver(
  useTemplateRef('end'),
  entries => entries.at(-1)!.isIntersecting && search.loadMore(),
  { rootMargin: '600px' },
)

// The router restores the scroll position after this, when the list has its height.
await Promise.allSettled([searches.load({ ...filter })])
</script>

<template>
  <div>
    <PageHeader
      title="All issues"
      hint="Scroll, and watch the cache panel: each page brings its issues in one request."
    />
    <div class="filters row">
      <AppCheckbox
        aria-label="Select all rows"
        :disabled="!selectable.length"
        :model-value="selected.length > 0"
        :indeterminate="selected.length > 0 && selected.length < selectable.length"
        @update:model-value="isOn => ticked = new Set(isOn ? selectable : [])"
      />
      <!-- Vue keeps what was typed before hydration only in an input of the type text. -->
      <input
        v-model="filter.q"
        class="box"
        role="searchbox"
        aria-label="Search"
        placeholder="Search by title or key"
      >
      <AppSelect
        v-model="filter.status"
        aria-label="Filter by status"
        :options="[{ id: '', name: 'Any status' }, ...statusOptions]"
      />
      <AppSelect
        v-model="filter.assignee"
        aria-label="Filter by assignee"
        :options="[{ id: '', name: 'Anyone' }, ...workspace.people.map(({ id, name }) => ({ id: `${id}`, name }))]"
      />
      <span class="found muted">
        {{ search.status === 'pending' ? 'Loading…' : search.total === undefined ? '' : `${search.total} found` }}
      </span>
    </div>
    <BulkBar
      v-if="selected.length"
      :ids="selected"
      @close="ticked.clear()"
    />
    <ul>
      <IssueRow
        v-for="id in search.ids"
        :id="id"
        :key="issues.keyOf(id)"
        :selected="ticked.has(id)"
        @update:selected="isOn => isOn ? ticked.add(id) : ticked.delete(id)"
      />
    </ul>
    <div
      v-if="search.hasMore && !search.isLoadingMore && !search.error"
      ref="end"
    />
    <div class="notice">
      <LoadFailure
        v-if="search.error"
        what="The issues"
      />
      <span v-else-if="search.hasMore">Loading…</span>
      <span v-else-if="search.total === 0">No issue matches.</span>
    </div>
  </div>
</template>

<style scoped>
.filters { flex-wrap: wrap; padding: 12px 24px; border-bottom: 1px solid var(--line); }
.box { flex: 1 1 240px; }
select { width: 125px; }
@media (width < 960px) { .filters { padding-inline: 16px; } }
.found { min-width: 60px; }
.notice { overflow-anchor: none; }
</style>
