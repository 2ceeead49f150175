<script setup lang="ts">
// A route parameter is text, and '7' is another id than 7. The id `undefined` gives an idle entry and no request.
const id = parseId(useRoute().params.id)
const issues = useIssueStore()
const issue = issues.get(id)
await Promise.allSettled([issues.load(id)])

const isMissing = computed(() => !id || issue.error?.statusCode === 404)
if (import.meta.server && isMissing.value) setResponseStatus(useRequestEvent()!, 404)
</script>

<template>
  <div>
    <PageHeader :title="isMissing && !issue.canRestore ? 'Not found' : issue.key" />
    <p
      v-if="issue.canRestore"
      class="notice row"
    >
      This issue is deleted.
      <button @click="issue.restore">
        Restore
      </button>
    </p>
    <p
      v-else-if="isMissing"
      class="notice row"
    >
      There is no such issue. Someone may have deleted it.
      <button @click="invalidateCacheStores()">
        Try again
      </button>
    </p>
    <template v-else>
      <LoadFailure
        v-if="issue.error && !issue.data"
        class="notice"
        :what="issue.key"
      />
      <div
        v-if="id && issue.data"
        class="issue"
      >
        <div class="main stack">
          <InlineText
            wraps
            class="title"
            aria-label="Title"
            :field="issue.titleField"
            :maxlength="maxLength.title"
          />
          <p class="description">
            {{ issue.data.description }}
          </p>
          <CommentThread :issue-id="id" />
        </div>
        <IssueFields
          :id="id"
          class="side"
        />
      </div>
    </template>
  </div>
</template>

<style scoped>
.issue { display: flex; flex-wrap: wrap; align-items: start; gap: 32px; max-width: 1060px; margin: auto; padding: 28px 24px; }
.main { flex: 1 1 380px; }
.description { margin-bottom: 14px; color: var(--muted); }
.side { width: 280px; }
.title { width: 100%; font-size: 22px; font-weight: 700; }
</style>
