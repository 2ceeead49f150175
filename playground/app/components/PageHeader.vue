<script setup lang="ts">
const props = defineProps<{ title: string, hint?: string }>()
useHead({ title: () => props.title })

const board = useBoardStore()
const session = useSessionStore()
const { attempt } = useFailure()
</script>

<template>
  <header class="row">
    <h1>{{ title }}</h1>
    <span class="muted grow clip">{{ hint }}</span>
    <button @click="attempt(board.refetch)">
      Refetch
    </button>
    <PersonSelect
      aria-label="Signed in as"
      :model-value="session.userId"
      @update:model-value="id => attempt(() => session.switchUser(id))"
    />
    <PersonAvatar :id="session.userId" />
  </header>
</template>

<style scoped>
header { position: sticky; z-index: 1; top: 0; left: 0; gap: 12px; padding: 12px 24px; border-bottom: 1px solid var(--line); background: var(--surface); }
h1 { font-size: 17px; white-space: nowrap; }
</style>
