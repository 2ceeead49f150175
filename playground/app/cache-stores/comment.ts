/** The rows of the threads, which bring them along. */
export const useCommentStore = defineDataStore(
  (id: string, { signal }) => useRequestFetch()<IssueComment>(`/api/comments/${encodeURIComponent(id)}`, { signal }),
  { gcTime: 60_000, timeout: 20_000 },
)
