<script setup lang="ts">
const props = defineProps<{ id: number }>()
const emit = defineEmits<{ grab: [event: PointerEvent], step: [columns: number, rows: number] }>()
const issues = useIssueStore()
const issue = issues.get(() => props.id)
</script>

<template>
  <li
    :data-card="issues.keyOf(id)"
    @dragstart.prevent
  >
    <!-- A finger drags by the handle alone, since it also has to scroll the page. -->
    <IssueCard
      :id="id"
      @pointerdown="(event: PointerEvent) => event.pointerType === 'mouse' && emit('grab', event)"
    />
    <button
      class="handle"
      :aria-label="`Move ${issue.key}`"
      title="Drag, or press the arrow keys"
      @pointerdown="emit('grab', $event)"
      @keydown.left.exact.prevent="emit('step', -1, 0)"
      @keydown.right.exact.prevent="emit('step', 1, 0)"
      @keydown.up.exact.prevent="emit('step', 0, -1)"
      @keydown.down.exact.prevent="emit('step', 0, 1)"
    />
    <CreateStatus
      v-if="issue.isNew"
      class="status"
      :write="issues.writes(id)[0]"
    />
  </li>
</template>

<style scoped>
li { position: relative; user-select: none; }
li :deep(.key) { padding-left: 16px; }
.handle { position: absolute; top: 4px; left: 1px; width: 28px; height: 36px; padding: 10px 9px 11px; border: 0; background: radial-gradient(circle, #9aa1b5 1.2px, transparent 1.6px) 0 0 / 5px 5px content-box; cursor: grab; touch-action: none; scroll-margin: 100px; }
.status { margin: 4px 12px 0; }
</style>
