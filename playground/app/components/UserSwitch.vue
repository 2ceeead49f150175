<script setup lang="ts">
const session = useSessionStore().get('current')
const { attempt } = useToasts()
</script>

<template>
  <span class="row">
    <PersonSelect
      aria-label="Signed in as"
      :model-value="session.chosenId"
      @update:model-value="id => attempt('The user was not switched.', () => session.switchUser(id))"
    />
    <PersonAvatar :id="session.userId" />
  </span>
</template>

<style scoped>
select { width: min(150px, 32vw); }
</style>
