/** An issue's comments. They stay for a minute after the last reader leaves, so going back needs no request. */
export const useThreadStore = defineDataStore(
  // The user's cookies decide whose private comments come back.
  (issueId: number, { signal }) => useRequestFetch()<IssueComment[]>(`/api/issues/${issueId}/comments`, { signal }),
  ({ id, error }, threads) => {
    // When a cached issue was deleted elsewhere, its comments are the first to tell.
    watch(error, () => error.value?.statusCode === 404 && useIssueStore().invalidate(id))
    return {
      post: (userId: number, body: Draft) => threads.mutate(id!, {
        request: ({ signal }) =>
          $fetch<IssueComment[]>(`/api/issues/${id}/comments`, { method: 'POST', query: { userId }, body, signal }),
      }),
    }
  },
  { gcTime: 60_000, staleTime: 60_000, timeout: 20_000 },
)
