/** An issue's comments. They stay for a minute after the last reader leaves, so going back needs no request. */
export const useThreadStore = defineListStore(
  useCommentStore,
  // The user's cookies decide whose private comments come back.
  ({ issueId }: Thread, { signal }) => useRequestFetch()<IssueComment[]>(`/api/issues/${issueId}/comments`, { signal }),
  { where: isInThread, sort: (a, b) => a.postedAt - b.postedAt },
)
