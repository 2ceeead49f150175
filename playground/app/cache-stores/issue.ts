/** Each issue lives here once, for every list and page. Those that are asked for together cost one request. */
export const useIssueStore = defineDataStore(
  inBatches((ids: number[], { signal }) => $fetch<Issue[]>('/api/issues', { query: { ids: ids.join() }, signal })),
  ({ id, data }, issues) => {
    const workspace = useWorkspaceStore().get('current')
    const { toasts, attempt } = useToasts()
    const key = `LAN-${id}`
    const wasDeletedHere = ref(false)

    const patch = (body: IssueChanges) => ({ signal }: { signal: AbortSignal }) =>
      $fetch<Issue>(`/api/issues/${id}`, { method: 'PATCH', body, signal, keepalive: true })
    const save = (changes: IssueChanges) => issues
      .mutate(id!, { optimistic: old => ({ ...old, ...changes }), request: patch(changes) })
      .finally(invalidateListsAndCounts)
    const restore = () => attempt(`${key} was not restored.`, () => save({ deleted: false }), key)

    function remove(): void {
      wasDeletedHere.value = true
      const request = patch({ deleted: true })
      attempt(`${key} was not changed.`, () => issues.deleteData(id!, request).finally(invalidateListsAndCounts), key)
      toasts.set(key, { text: `${key} is deleted.`, label: 'Undo', run: restore })
    }

    return {
      key,
      path: `/issues/${id}`,
      labels: countedComputed('issues', () => workspace.labels.filter(({ id }) => data.value?.labelIds.includes(id))),
      canRestore: computed(() => wasDeletedHere.value && !data.value),
      titleField: useTextField(`The title of ${key}`, () => data.value?.title ?? '', title => save({ title })),
      update: (name: string, changes: IssueChanges) =>
        attempt(`The ${name} of ${key} was not saved.`, () => save(changes)),
      remove,
      restore,
    }
  },
  { max: 100, autoClearUnused: false, staleTime: 60_000, timeout: 20_000 },
)

/** After a write, only the server knows which lists have the issue, and what the counts are. */
export function invalidateListsAndCounts(): void {
  for (const useStore of [useBoardStore, useSearchStore, useNotebookStore, useWorkspaceStore]) useStore().invalidate()
}
