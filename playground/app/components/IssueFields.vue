<script setup lang="ts">
const props = defineProps<{ id: number }>()
defineEmits<{ delete: [] }>()
const issue = useIssueStore().get(() => props.id)
const workspace = useWorkspaceStore().get('current')
</script>

<template>
  <div
    v-if="issue.data"
    class="fields card"
  >
    <label
      for="status"
      class="muted"
    >Status</label>
    <AppSelect
      id="status"
      :options="statusOptions"
      :model-value="issue.data.status"
      @update:model-value="status => issue.update('status', { status })"
    />
    <label
      for="assignee"
      class="muted"
    >Assignee</label>
    <AppSelect
      id="assignee"
      :options="workspace.people"
      :model-value="issue.data.assigneeId"
      @update:model-value="assigneeId => issue.update('assignee', { assigneeId })"
    />
    <span class="muted">Reporter</span>
    <PersonChip :id="issue.data.reporterId" />
    <span class="muted">Labels</span>
    <IssueTags :id="id" />
    <button
      class="danger"
      :disabled="issue.isNew"
      @click="$emit('delete')"
    >
      Delete issue
    </button>
  </div>
</template>

<style scoped>
.fields { display: grid; grid-template-columns: 64px minmax(0, 1fr); align-items: center; gap: 14px 10px; padding: 16px; }
button { grid-column: span 2; }
</style>
