/** The ids that match a query string. Each search has its own entry, so a late answer never shows for a newer one. */
export const useSearchStore = defineDataStore(
  (query: string, { signal }) => $fetch<number[]>(`/api/search?${query}`, { signal }),
  ({ data }) => ({ isEmpty: computed(() => data.value?.length === 0) }),
  { gcTime: 60_000, max: 10 },
)
