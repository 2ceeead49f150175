<script setup lang="ts">
defineProps<{ ids: number[] }>()
defineEmits<{ close: [] }>()
const workspace = useWorkspaceStore().get('current')
const bulk = useBulkChanges()

const status = ref<Status | ''>('')
const assigneeId = ref(0)
// Each select is a menu of actions, so it goes back to its heading after a choice.
watch([status, assigneeId], () => [status.value, assigneeId.value] = ['', 0], { flush: 'post' })
</script>

<template>
  <div
    class="bulk card row"
    role="group"
    aria-label="Selected issues"
  >
    <strong>{{ ids.length }} selected</strong>
    <AppSelect
      v-model="status"
      aria-label="Set status"
      :options="[{ id: '', name: 'Set status' }, ...statusOptions]"
      @update:model-value="value => value && bulk.edit(ids, 'status', value)"
    />
    <AppSelect
      v-model="assigneeId"
      aria-label="Assign to"
      :options="[{ id: 0, name: 'Assign to' }, ...workspace.people]"
      @update:model-value="value => value && bulk.edit(ids, 'assigneeId', value)"
    />
    <button
      class="danger"
      @click="bulk.remove(ids); $emit('close')"
    >
      Delete
    </button>
    <button @click="$emit('close')">
      Deselect
    </button>
  </div>
</template>

<style scoped>
/* It floats, so that no row moves under the pointer when it appears. */
.bulk { position: fixed; z-index: 2; inset: auto 16px 16px; flex-wrap: wrap; justify-content: center; max-width: max-content; margin: auto; padding: 10px 10px 10px 16px; box-shadow: 0 6px 24px #1d213033; }
select { width: 112px; }
:global(body:has(.bulk) .toasts) { bottom: 116px; }

@media (width >= 760px) { :global(body:has(.bulk) .toasts) { bottom: 80px; } }
</style>
