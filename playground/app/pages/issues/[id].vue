<script setup lang="ts">
// A route parameter is text, and '7' is another id than 7.
const id = Number(useRoute().params.id)
const issues = useIssueStore()
const issue = computed(() => issues.find(id))

if (!issue.value) throw createError({ statusCode: 404, message: 'There is no such issue.', fatal: import.meta.client })
</script>

<template>
  <div>
    <PageHeader :title="issue?.key ?? 'Deleted issue'" />
    <div
      v-if="issue"
      class="issue"
    >
      <div class="main stack">
        <InlineText
          class="title"
          aria-label="Title"
          :text="issue.title"
          :maxlength="maxLength.title"
          :save="title => issues.get(id).update({ title })"
        />
        <p>{{ issue.description }}</p>
        <CommentThread :issue-id="id" />
      </div>
      <IssueFields
        :id="id"
        class="side"
      />
    </div>
    <p
      v-else
      class="issue"
    >
      This issue has been deleted.
    </p>
  </div>
</template>

<style scoped>
.issue { display: flex; flex-wrap: wrap; align-items: start; gap: 32px; max-width: 1060px; margin: auto; padding: 28px 24px; }
.main { flex: 1 1 380px; }
.main p { margin-bottom: 14px; color: var(--muted); }
.side { width: 280px; }
.title { width: 100%; font-size: 22px; font-weight: 700; }
</style>
