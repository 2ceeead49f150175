<script setup lang="ts">
const props = defineProps<{ id: number }>()
const person = usePersonStore().get(() => props.id)
</script>

<template>
  <li class="row">
    <PersonAvatar :id="id" />
    <InlineText
      class="grow"
      :field="person.nameField"
      :maxlength="maxLength.name"
      :aria-label="`Name of ${person.name}`"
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
