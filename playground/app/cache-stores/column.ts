/** The board's columns. A change of an issue's status or place moves its card at once, and a failure moves it back. */
export const useColumnStore = defineListStore(
  useIssueStore,
  (status: Status, { signal }) => $fetch<Issue[]>('/api/board', { query: { status }, signal }),
  ({ items }) => ({
    /** The place that puts a card at this index, among the others, and those that must move up to make room for it. */
    placeAt(index: number, id?: number): { place: number, inTheWay: number[] } {
      const others = items.value.flatMap(({ data }) => data && data.id !== id ? data : [])
      const [above, below] = [others[index - 1]?.place, others[index]?.place]
      const place = above === undefined ? (below ?? 0) - 1 : (above + (below ?? above + 2)) / 2
      // Two users can give two cards one place, and a gap can be halved only so often.
      return place === above || place === below
        ? { place: below! - 1, inTheWay: others.slice(0, index).map(({ id }) => id) }
        : { place, inTheWay: [] }
    },
  }),
  { where: (issue, status) => issue.status === status, sort: byPlace },
)
