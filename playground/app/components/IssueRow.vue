<script setup lang="ts">
const props = defineProps<{ id: number }>()
const isSelected = defineModel<boolean>('selected', { required: true })
const bulk = useBulkChanges()
const issue = useIssueStore().get(() => props.id)

function remove(click: MouseEvent): void {
  // The second click of a double click lands on the row that has moved up.
  if (click.detail < 2) bulk.remove([props.id])
}
</script>

<template>
  <li
    v-if="issue.data"
    :class="['row', { selected: isSelected }]"
    :data-issue="id"
  >
    <AppCheckbox
      v-model="isSelected"
      :aria-label="`Select ${issue.key}`"
      :disabled="issue.isNew"
    />
    <span class="key muted">{{ issue.key }}</span>
    <NuxtLink
      :to="issue.path"
      class="grow"
    >{{ issue.data.title }}</NuxtLink>
    <IssueTags
      :id="id"
      class="detail"
    />
    <span class="status detail muted">{{ statusNames[issue.data.status] }}</span>
    <PersonChip
      :id="issue.data.assigneeId"
      class="assignee detail"
    />
    <button
      class="danger"
      :aria-label="`Delete ${issue.key}`"
      :disabled="issue.isNew"
      @click="remove"
    >
      Delete
    </button>
  </li>
</template>

<style scoped>
li { gap: 16px; padding: 10px 24px; border-bottom: 1px solid var(--line); background: var(--surface); }
li.selected { background: var(--accent-soft); }
a:hover { color: var(--accent); }
.key { flex: none; width: 56px; }
.status { width: 72px; }
.assignee { width: 130px; }
button { padding: 2px 8px; font-size: 12px; }
li:not(:hover, :focus-within) button { border-color: transparent; color: var(--muted); }

@media (width < 960px) {
  li { gap: 8px; padding-inline: 16px; }
  li .detail { display: none; }
}
</style>
