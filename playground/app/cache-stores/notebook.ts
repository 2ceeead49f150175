/** A user's private notes. */
export const useNotebookStore = defineDataStore(
  (userId: number, { signal }) => useRequestFetch()<Note[]>('/api/notes', { query: { userId }, signal }),
)
