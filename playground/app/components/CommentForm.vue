<script setup lang="ts">
const props = defineProps<{ issueId: number }>()
const emit = defineEmits<{ post: [text: string] }>()
const drafts = useMyDrafts()
const sessions = useSessionStore()
const text = computed({
  get: () => drafts.byIssue.get(props.issueId) ?? '',
  set: text => drafts.write(props.issueId, text),
})

function post(): void {
  emit('post', text.value)
  text.value = ''
}
</script>

<template>
  <form
    class="stack"
    @submit.prevent="post"
  >
    <textarea
      v-model="text"
      rows="3"
      aria-label="Your comment"
      placeholder="Write a comment"
      :maxlength="maxLength.comment"
    />
    <div class="row">
      <span class="muted grow">This browser keeps your draft until you post it.</span>
      <button
        class="primary"
        :disabled="!text.trim() || sessions.isSaving()"
      >
        Comment
      </button>
    </div>
  </form>
</template>

<style scoped>
textarea { padding: 10px 14px; resize: vertical; }
</style>
