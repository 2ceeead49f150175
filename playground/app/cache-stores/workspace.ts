/** What every page needs: the people, the labels and the counts. */
export const useWorkspaceStore = defineDataStore(
  (_id: 'current', { signal }) => $fetch<Workspace>('/api/workspace', { signal }),
  ({ data }) => ({
    people: computed(() => data.value?.people ?? []),
    labels: computed(() => data.value?.labels ?? []),
  }),
  { autoClearUnused: false },
)
