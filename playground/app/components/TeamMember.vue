<script setup lang="ts">
const props = defineProps<{ id: number }>()
const person = usePersonStore().get(() => props.id)
const { attempt } = useToasts()
const rename = (name: string) => attempt('The name was not saved.', () => person.rename(name), `name ${props.id}`)
</script>

<template>
  <li class="row">
    <PersonAvatar :id="id" />
    <InlineText
      class="grow"
      :saved="person.name"
      :maxlength="maxLength.name"
      :aria-label="`Name of ${person.name}`"
      @save="rename"
    />
    <span
      class="muted"
      title="Open issues"
    >{{ person.openIssues }}</span>
  </li>
</template>

<style scoped>
li { gap: 10px; height: 32px; }
</style>
