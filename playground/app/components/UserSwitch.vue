<script setup lang="ts">
const session = useSessionStore().get('current')
const { attempt } = useToast()

// The select shows the choice while it is on its way, and goes back if it fails.
const chosen = ref<number>()

async function choose(userId: number): Promise<void> {
  chosen.value = userId
  await attempt('The user was not switched.', () => session.switchUser(userId))
  if (chosen.value === userId) chosen.value = undefined
}
</script>

<template>
  <span class="row">
    <PersonSelect
      aria-label="Signed in as"
      :model-value="chosen ?? session.userId"
      @update:model-value="choose"
    />
    <PersonAvatar :id="session.userId" />
  </span>
</template>

<style scoped>
select { width: min(150px, 32vw); }
</style>
