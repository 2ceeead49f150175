<script setup lang="ts">
const props = defineProps<{ id: string }>()
const comments = useCommentStore()
const comment = comments.get(() => props.id)
</script>

<template>
  <article
    v-if="comment.data"
    class="comment card stack"
  >
    <div class="row">
      <PersonChip :id="comment.data.authorId" />
      <span
        v-if="comment.data.private && !comments.isSaving(id)"
        class="tag private"
      >only you</span>
    </div>
    <p>{{ comment.data.text }}</p>
    <CreateStatus :write="comments.writes(id)[0]" />
  </article>
</template>

<style scoped>
.comment { gap: 6px; padding: 12px 14px; }
.comment:has(.failed) { border-color: var(--danger); }
p { white-space: pre-line; }
</style>
