/** A paged list for each filter, so a late answer never shows for a newer one. Its pages bring their issues. */
export const useSearchStore = defineListStore(
  // In a function, because the issue store's file imports this one.
  () => useIssueStore(),
  (filter: Filter, { cursor, signal }) => $fetch<SearchPage>('/api/search', { query: { ...filter, cursor }, signal }),
  undefined,
  { gcTime: 60_000, max: 10, staleTime: 60_000 },
)
