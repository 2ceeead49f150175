<script setup lang="ts">
const props = defineProps<{ title: string, hint?: string }>()
useHead({ title: () => props.title })
</script>

<template>
  <header class="row">
    <h1>{{ title }}</h1>
    <span class="hint muted grow clip">{{ hint }}</span>
    <SavingMark class="mark" />
    <button @click="invalidateCacheStores()">
      Refetch
    </button>
    <UserSwitch />
  </header>
</template>

<style scoped>
header { position: sticky; z-index: 1; top: 0; gap: 12px; padding: 12px 24px; border-bottom: 1px solid var(--line); background: var(--surface); }
h1 { font-size: 17px; white-space: nowrap; }

@media (width < 760px) {
  header { gap: 6px; padding-inline: 16px; }
  .hint { visibility: hidden; }
  .mark { position: absolute; top: calc(100% + 4px); right: 16px; }
}
</style>
