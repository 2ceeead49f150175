/** An issue's comments. They stay for a minute after the last reader leaves, so going back needs no request. */
export const useThreadStore = defineCacheStore((issueId: number) => {
  // On the server this forwards the user's cookies, which decide whose private comments come back.
  const fetch = useRequestFetch()
  const url = `/api/issues/${issueId}/comments` as const
  const { data: comments, status, refresh } = useEntryData(({ signal }) => fetch<IssueComment[]>(url, { signal }))

  async function post(text: string) {
    await $fetch(url, { method: 'POST', body: { text } })
    await refresh()
  }

  return { comments, status, refresh, post }
}, { gcTime: 60_000 })
