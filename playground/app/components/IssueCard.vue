<script setup lang="ts">
const props = defineProps<{ id: number }>()
const issue = useIssueStore().get(() => props.id)
</script>

<template>
  <NuxtLink
    v-if="issue.fields"
    :to="issue.path"
    class="card stack"
    :data-issue="id"
  >
    <span class="row">
      <span class="muted grow">{{ issue.key }}</span>
      <IssueTags :id="id" />
    </span>
    <strong>{{ issue.fields.title }}</strong>
    <span class="row">
      <PersonChip
        :id="issue.fields.assigneeId"
        class="grow"
      />
      <span class="muted">{{ issue.fields.points }} pt</span>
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
