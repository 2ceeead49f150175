<script setup lang="ts">
const props = defineProps<{ id: number }>()
const issue = useIssueStore().get(() => props.id)
</script>

<template>
  <NuxtLink
    v-if="issue.data"
    :to="issue.path"
    class="card stack"
    :data-issue="id"
  >
    <span class="row">
      <span class="key muted grow">{{ issue.key }}</span>
      <IssueTags :id="id" />
    </span>
    <strong>{{ issue.data.title }}</strong>
    <span class="row">
      <PersonChip
        :id="issue.data.assigneeId"
        class="grow"
      />
      <span class="muted">{{ issue.data.points }} pt</span>
    </span>
  </NuxtLink>
  <LoadFailure
    v-else-if="issue.error"
    :what="issue.key"
  />
  <span
    v-else
    class="muted"
  >{{ issue.key }}</span>
</template>

<style scoped>
a { gap: 8px; padding: 12px; }
a:hover { border-color: var(--accent); }
strong { font-weight: 500; }
</style>
