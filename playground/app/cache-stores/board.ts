/** The board holds ids. Each issue lives in the issue store alone, so a change moves its card at once. */
export const useBoardStore = defineDataStore(
  async (_id: 'current', { signal }) => {
    const issues = useIssueStore()
    const ids = await $fetch<number[]>('/api/board', { signal })
    // A card's column is known only when its issue is here.
    await Promise.allSettled(ids.map(id => issues.load(id)))
    return ids
  },
  ({ data, error }) => {
    const issues = useIssueStore()
    // An issue that was deleted elsewhere is no failure: its card just goes.
    const cards = computed(() => (data.value ?? []).map(id => issues.get(id)).filter(card => card.error?.statusCode !== 404))
    return {
      issuesIn: groupBy(() => cards.value.flatMap(({ fields }) => fields && !fields.deleted ? [fields] : []), 'status'),
      failure: computed(() => error.value ?? cards.value.find(card => card.error)?.error),
    }
  },
  { gcTime: 60_000 },
)
