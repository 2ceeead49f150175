<script setup lang="ts">
const props = defineProps<{ id: number }>()
const issue = useIssueStore().get(() => props.id)
</script>

<template>
  <NuxtLink
    :to="issue.path"
    class="card stack"
    :data-issue="id"
  >
    <span class="row">
      <span class="muted grow">{{ issue.key }}</span>
      <IssueTags :id="id" />
    </span>
    <strong>{{ issue.title }}</strong>
    <span class="row">
      <PersonChip
        :id="issue.assigneeId"
        class="grow"
      />
      <span class="muted">{{ issue.points }} pt</span>
    </span>
  </NuxtLink>
</template>

<style scoped>
a { gap: 8px; padding: 12px; }
a:hover { border-color: var(--accent); }
strong { font-weight: 500; }
</style>
