/** The board's columns. A change of an issue's status or place moves its card at once, and a failure moves it back. */
export const useColumnStore = defineListStore(
  useIssueStore,
  (status: Status, { signal }) => $fetch<Issue[]>('/api/board', { query: { status }, signal }),
  ({ items }) => ({
    /** The place that puts a card at this index, among the others. */
    placeAt(index: number, id?: number): number {
      const places = items.value.flatMap(({ data }) => data && data.id !== id ? data.place : [])
      const [above, below] = [places[index - 1], places[index]]
      return above === undefined ? (below ?? 0) - 1 : (above + (below ?? above + 2)) / 2
    },
  }),
  {
    where: (issue, status) => issue.status === status,
    sort: byPlace,
    gcTime: 60_000,
    staleTime: 60_000,
    timeout: 20_000,
  },
)
