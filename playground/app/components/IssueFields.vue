<script setup lang="ts">
const props = defineProps<{ id: number }>()
const issue = useIssueStore().get(() => props.id)
const { attempt } = useFailure()

const status = computed({ get: () => issue.status, set: status => attempt(() => issue.update({ status })) })
const assigneeId = computed({ get: () => issue.assigneeId, set: assigneeId => attempt(() => issue.update({ assigneeId })) })

async function deleteIssue() {
  await issue.delete()
  await navigateTo('/')
}
</script>

<template>
  <div class="fields card">
    <label
      for="status"
      class="muted"
    >Status</label>
    <select
      id="status"
      v-model="status"
    >
      <option
        v-for="(name, value) in statusNames"
        :key="value"
        :value="value"
      >
        {{ name }}
      </option>
    </select>
    <label
      for="assignee"
      class="muted"
    >Assignee</label>
    <PersonSelect
      id="assignee"
      v-model="assigneeId"
    />
    <span class="muted">Reporter</span>
    <PersonChip :id="issue.reporterId" />
    <span class="muted">Labels</span>
    <IssueTags :id="id" />
    <button
      class="danger"
      @click="attempt(deleteIssue)"
    >
      Delete issue
    </button>
  </div>
</template>

<style scoped>
.fields { display: grid; grid-template-columns: 64px minmax(0, 1fr); align-items: center; gap: 14px 10px; padding: 16px; }
button { grid-column: span 2; }
</style>
