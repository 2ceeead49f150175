<script setup lang="ts">
const props = defineProps<{ id: number }>()
const person = usePersonStore().get(() => props.id)
</script>

<template>
  <li class="row">
    <PersonAvatar :id="id" />
    <InlineText
      class="grow"
      :text="person.name"
      :maxlength="maxLength.name"
      :aria-label="`Name of ${person.name}`"
      :save="name => person.rename(name)"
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
