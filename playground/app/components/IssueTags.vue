<script setup lang="ts">
const props = defineProps<{ id: number }>()
const { labels } = useIssueStore().getRefs(() => props.id)
const drafts = useMyDrafts()
</script>

<template>
  <span class="tags row">
    <span
      v-for="label in labels"
      :key="label.id"
      class="tag"
      :style="{ '--hue': label.hue }"
    >{{ label.name }}</span>
    <span
      v-if="drafts.byIssue.has(id)"
      class="tag draft"
    >draft</span>
  </span>
</template>

<style scoped>
.tags { gap: 4px; }
.draft { outline: 1px dashed; outline-offset: -1px; }
</style>
