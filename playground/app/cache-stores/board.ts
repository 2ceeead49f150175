/** A list of ids, whose issues the issue store loads in one batch. A change of status moves its card at once. */
export const useBoardStore = defineListStore(
  // In a function, because the issue store's file imports this one.
  () => useIssueStore(),
  (_filter: 'current', { signal }) => $fetch<number[]>('/api/board', { signal }),
  ({ items, error }) => {
    // An issue that was deleted elsewhere is no failure: its card just goes.
    const cards = computed(() => items.value.filter(card => card.error?.statusCode !== 404))
    return {
      issuesIn: groupBy(() => cards.value.flatMap(card => card.data ?? []), 'status'),
      failure: computed(() => error.value ?? cards.value.find(card => card.error)?.error),
    }
  },
  { gcTime: 60_000, staleTime: 60_000 },
)
