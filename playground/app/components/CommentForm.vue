<script setup lang="ts">
const props = defineProps<{ issueId: number }>()
const drafts = useMyDrafts()
const text = computed({ get: () => drafts.texts.get(props.issueId) ?? '', set: text => drafts.write(props.issueId, text) })
const isSending = computed(() => drafts.sending.has(props.issueId))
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
      :readonly="isSending"
    />
    <div class="row">
      <span class="muted grow">This browser keeps your draft until you post it.</span>
      <button
        class="primary"
        :disabled="!text.trim() || isSending"
      >
        Comment
      </button>
    </div>
  </form>
</template>

<style scoped>
textarea { padding: 10px 14px; resize: vertical; }
</style>
