<script setup lang="ts">
const props = defineProps<{ id: number }>()
const issue = useIssueStore().get(() => props.id)
const { attempt } = useFailure()
</script>

<template>
  <li
    class="row"
    :data-issue="id"
  >
    <span class="key muted">{{ issue.key }}</span>
    <NuxtLink
      :to="issue.path"
      class="grow clip"
    >{{ issue.title }}</NuxtLink>
    <IssueTags :id="id" />
    <span class="status muted">{{ statusNames[issue.status] }}</span>
    <PersonChip
      :id="issue.assigneeId"
      class="assignee"
    />
    <button
      class="danger"
      :aria-label="`Delete ${issue.key}`"
      @click="attempt(issue.delete)"
    >
      Delete
    </button>
  </li>
</template>

<style scoped>
li { gap: 16px; min-width: 720px; padding: 0 24px; border-bottom: 1px solid var(--line); background: var(--surface); }
a:hover { color: var(--accent); }
.key { width: 56px; }
.status { width: 72px; }
.assignee { width: 130px; }
button { padding: 2px 8px; font-size: 12px; }
li:not(:hover, :focus-within) button { border-color: transparent; color: var(--muted); }
</style>
