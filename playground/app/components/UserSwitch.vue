<script setup lang="ts">
const session = useSessionStore().get('current')
const workspace = useWorkspaceStore().get('current')
const { attempt } = useToasts()
</script>

<template>
  <span class="row">
    <AppSelect
      aria-label="Signed in as"
      :options="workspace.people"
      :model-value="session.chosenId"
      @update:model-value="id => attempt('The user was not switched.', () => session.switchUser(id))"
    />
    <PersonAvatar :id="session.userId" />
  </span>
</template>

<style scoped>
select { width: min(150px, 32vw); }
</style>
