import { useDocumentVisibility, useTimeoutFn } from '@vueuse/core'

/** Puts everybody's changes in the stores as they happen. The lists follow by their `where` and `sort`. */
export function useNews(): void {
  const [workspaces, issues, comments] = [useWorkspaceStore(), useIssueStore(), useCommentStore()]
  const searches = useSearchStore()
  const visibility = useDocumentVisibility()
  const tries = ref(0)
  const tryAgain = useTimeoutFn(() => tries.value++, 2000, { immediate: false })
  let revision: number | undefined

  // This tab's own changes come back too, often before their answers. The stores count them once.
  function take(news: News): void {
    // A search cannot tell whether its total has counted an issue that this tab has never seen.
    if (news.tab !== fromThisTab['x-tab'] && news.issues?.some(({ id }) => !issues.peek(id))) searches.invalidate()
    for (const issue of news.issues ?? []) {
      if (issue.deleted) issues.deleteData(issue.id)
      else issues.setData(issue.id, issue)
    }
    if (news.comment) comments.setData(news.comment.id, news.comment)

    // After a gap anything may have changed. Otherwise only the server knows the names and the counts.
    if (news.after !== revision) invalidateCacheStores()
    else if (news.revision !== revision && !news.comment) workspaces.invalidate()
    revision = news.revision
  }

  onMounted(() => {
    revision = workspaces.peek('current')?.revision
    watch([visibility, tries], (_now, _before, onCleanup) => {
      // Over HTTP/1.1 a browser has six connections to a site for all its tabs, so a hidden one gives its own up.
      if (visibility.value === 'hidden') return
      const stream = new EventSource('/news')
      stream.onmessage = ({ data }) => take(JSON.parse(data))
      // The browser connects again by itself, except after an error status.
      stream.onerror = () => stream.readyState === EventSource.CLOSED && tryAgain.start()
      onCleanup(() => stream.close())
    }, { immediate: true })
  })
}
