/** Each issue lives here once, for every list and page. Those that are asked for together cost one request. */
export const useIssueStore = defineDataStore(
  inBatches((ids: number[], { signal }) => $fetch<Issue[]>('/api/issues', { query: { ids: ids.join() }, signal })),
  ({ id, data, mutate }, issues) => {
    const workspace = useWorkspaceStore().get('current')
    const { attempt } = useToasts()
    const isNew = Number(id) < 0
    const key = `LAN-${isNew ? '…' : id}`

    const update = (name: string, body: IssueChanges) => attempt(`The ${name} of ${key} was not saved.`, () => mutate({
      optimistic: old => ({ ...old, ...body }),
      // An edit of a new issue waits until that is saved, and gets its real id here.
      request: ({ id, signal }) =>
        $fetch<Issue>(`/api/issues/${id}`, { method: 'PATCH', headers: fromThisTab, body, signal, keepalive: true })
          .catch(async error => (await findSaved(error, [{ id, ...body }], signal))[0]),
      // What was typed is worth keeping. Any other change goes back when it fails.
      keepOnError: 'title' in body,
    }), `${name} ${issues.keyOf(Number(id))}`)

    const labels = countedComputed('issues', () =>
      workspace.labels.filter(({ id }) => data.value?.labelIds.includes(id)))
    return { key, isNew, path: `/issues/${id}`, labels, update }
  },
  { gcTime: 300_000, max: 100 },
)
