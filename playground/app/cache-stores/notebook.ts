/** The id is `'me'` for everybody: each request has its own entries, so users never share one. */
export const useNotebookStore = defineCacheStore((_id: 'me') => {
  const fetch = useRequestFetch()
  const board = useBoardStore()
  const { data, status } = useEntryData(({ signal }) => fetch<Note[]>('/api/notes', { signal }))
  const notes = computed(() => data.value?.filter(note => board.issues.some(issue => issue.id === note.issueId)) ?? [])
  return { notes, status }
})
