<script setup lang="ts">
// The page stays, with its focus and what is typed, when a new issue gets its real id.
definePageMeta({ key: route => String(useIssueStore().keyOf(issueIdOf(route) ?? 0)) })

const router = useRouter()
const route = useRoute()
const issues = useIssueStore()
const bulk = useBulkChanges()
// The id `undefined` gives an idle entry and no request. A view of a temporary id follows the issue to its real one.
const id = issueIdOf(route)
const issue = issues.get(() => id)
const restore = ref<() => void>()

// The address follows too, unless the user is on the way to another page.
watchPostEffect(() => {
  const { path } = router.currentRoute.value
  if (issue.data && path === route.path && path !== issue.path) router.replace(issue.path)
})

await Promise.allSettled([issues.load(id)])

const canRestore = computed(() => restore.value && !issue.data)
const isMissing = computed(() => !id || issue.error?.statusCode === 404)
if (import.meta.server && isMissing.value) setResponseStatus(useRequestEvent()!, 404)
</script>

<template>
  <div>
    <PageHeader :title="isMissing && !canRestore ? 'Not found' : issue.key" />
    <p
      v-if="canRestore"
      class="notice row"
    >
      This issue is deleted.
      <button @click="restore">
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
        v-if="issue.data"
        class="issue"
      >
        <div class="main stack">
          <InlineText
            wraps
            class="title"
            aria-label="Title"
            :saved="issue.data.title"
            :maxlength="maxLength.title"
            @save="title => issue.update('title', { title })"
          />
          <p class="description">
            {{ issue.data.description }}
          </p>
          <CreateStatus
            v-if="issue.isNew"
            :write="issues.writes(id)[0]"
          />
          <CommentThread
            v-else
            :issue-id="issue.data.id"
          />
        </div>
        <IssueFields
          :id="issue.data.id"
          class="side"
          @delete="restore = bulk.remove([issue.data.id])"
        />
      </div>
    </template>
    <UnsentComments
      v-if="id && (canRestore || isMissing)"
      :issue-id="id"
    />
  </div>
</template>

<style scoped>
.issue { display: flex; flex-wrap: wrap; align-items: start; gap: 32px; max-width: 1060px; margin: auto; padding: 28px 24px; }
.main { flex: 1 1 380px; }
.description { margin-bottom: 14px; color: var(--muted); }
.side { width: 280px; }
.title { width: 100%; font-size: 22px; font-weight: 700; }
</style>
