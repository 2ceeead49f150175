/** An issue's comments. They stay for a minute after the last reader leaves, so going back needs no request. */
export const useThreadStore = defineDataStore(
  // The user's cookies decide whose private comments come back.
  (issueId: number, { signal }) => useRequestFetch()<IssueComment[]>(`/api/issues/${issueId}/comments`, { signal }),
  ({ id }, threads) => ({
    async post(userId: number, text: string): Promise<void> {
      const comment = await $fetch<IssueComment>(`/api/issues/${id}/comments`, { method: 'POST', query: { userId }, body: { text } })
      threads.setData(id!, comments => comments && [...comments.filter(other => other.id !== comment.id), comment])
      // Others may have commented too.
      threads.invalidate(id)
    },
  }),
  { gcTime: 60_000 },
)
