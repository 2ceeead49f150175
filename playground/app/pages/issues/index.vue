<script setup lang="ts">
const words = useQueryField('q')
const status = useQueryField('status')
const assignee = useQueryField('assignee')
const query = computed(() => String(new URLSearchParams({ q: words.value, status: status.value, assignee: assignee.value })))

const searches = useSearchStore()
const search = searches.get(query)
// The router restores the scroll position after this, when the list has its height.
await Promise.allSettled([searches.load(query.value)])

// The last results stay while the next ones load.
const ids = computed<number[]>(last => search.data ?? (search.error ? [] : last ?? []))
</script>

<template>
  <div>
    <PageHeader
      title="All issues"
      hint="Scroll, and watch the cache panel: issues arrive in batches, and 100 stay at most."
    />
    <div class="filters row">
      <input
        v-model="words"
        type="search"
        aria-label="Search"
        placeholder="Search by title or key"
      >
      <StatusSelect
        v-model="status"
        aria-label="Filter by status"
      >
        <option value="">
          Any status
        </option>
      </StatusSelect>
      <PersonSelect
        aria-label="Filter by assignee"
        :model-value="parseId(assignee) ?? 0"
        @update:model-value="id => assignee = String(id || '')"
      >
        <option :value="0">
          Anyone
        </option>
      </PersonSelect>
      <span class="found muted">{{ search.status === 'pending' ? 'Loading…' : `${ids.length} found` }}</span>
    </div>
    <LoadFailure
      v-if="search.error"
      class="notice"
      what="The issues"
    />
    <p
      v-else-if="search.isEmpty"
      class="notice"
    >
      No issue matches.
    </p>
    <IssueList :ids="ids" />
  </div>
</template>

<style scoped>
.filters { flex-wrap: wrap; padding: 12px 24px; border-bottom: 1px solid var(--line); }
input { flex: 1 1 240px; }
select { width: 125px; }
.found { min-width: 60px; }
</style>
