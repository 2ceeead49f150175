/** A paged list for each filter, so a late answer never shows for a newer one. Its pages bring their issues. */
export const useSearchStore = defineListStore(
  useIssueStore,
  (filter: Filter, { cursor, signal }) => $fetch<SearchPage>('/api/search', { query: { ...filter, cursor }, signal }),
  { where: matchesFilter, sort: byAge, max: 10 },
)
