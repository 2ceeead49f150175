<script setup lang="ts">
const props = defineProps<{ note: Note }>()
const issue = useIssueStore().get(() => props.note.issueId)
</script>

<template>
  <li v-if="issue.error?.statusCode !== 404">
    <IssueCard :id="note.issueId" />
    <p class="note card">
      {{ note.text }}
    </p>
  </li>
</template>

<style scoped>
li { display: grid; grid-template-columns: repeat(auto-fit, minmax(240px, 1fr)); gap: 10px; }
.note { padding: 12px 14px; border-color: #f0e2ae; background: #fffae6; }
</style>
