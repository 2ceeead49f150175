<script setup lang="ts">
const props = defineProps<{ issueId: number }>()
const drafts = useMyDrafts()
const threads = useThreadStore()
const sessions = useSessionStore()
const text = computed({
  get: () => drafts.byIssue.get(props.issueId)?.text ?? '',
  set: text => drafts.write(props.issueId, text),
})
</script>

<template>
  <form
    class="stack"
    @submit.prevent="drafts.send(issueId)"
  >
    <textarea
      v-model="text"
      rows="3"
      aria-label="Your comment"
      placeholder="Write a comment"
      :maxlength="maxLength.comment"
      :readonly="threads.isSaving(issueId)"
    />
    <div class="row">
      <span class="muted grow">This browser keeps your draft until you post it.</span>
      <button
        class="primary"
        :disabled="!text.trim() || threads.isSaving(issueId) || sessions.isSaving()"
      >
        Comment
      </button>
    </div>
  </form>
</template>

<style scoped>
textarea { padding: 10px 14px; resize: vertical; }
</style>
