type ChangesOf = (id: number) => IssueChanges
type Undo = (before: (id: number) => Issue) => Promise<unknown>

/** Edits or deletes any number of issues with one request, and offers to undo that. */
export function useBulkChanges() {
  const issues = useIssueStore()
  const { attempt } = useToasts()

  const patch = (changesOf: ChangesOf) => ({ ids, signal }: { ids: number[], signal: AbortSignal }) => {
    const body = { issues: ids.map(id => ({ id, ...changesOf(id) })) }
    return $fetch<Issue[]>('/api/issues', { method: 'PATCH', headers: fromThisTab, body, signal, keepalive: true })
      .catch(error => findSaved(error, body.issues, signal))
  }
  const save = (ids: number[], changesOf: ChangesOf) =>
    issues.mutateMany(ids, { optimistic: old => ({ ...old, ...changesOf(old.id) }), request: patch(changesOf) })

  function undoable(ids: number[], done: string, change: () => Promise<unknown>, undo: Undo): () => void {
    const before = new Map(ids.map(id => [id, issues.peek(id)!]))
    const [what, is, was] = ids.length > 1 ? [`${ids.length} issues`, 'are', 'were'] : [`LAN-${ids[0]}`, 'is', 'was']
    const subject = `${done} ${ids}`
    const run = () => attempt(`${what} ${was} not restored.`, () => undo(id => before.get(id)!), subject)
    attempt(`${what} ${was} not changed.`, change, subject, { text: `${what} ${is} ${done}.`, label: 'Undo', run })
    return run
  }

  return {
    edit: <Field extends 'status' | 'assigneeId'>(ids: number[], field: Field, value: Issue[Field]) => undoable(
      ids, field === 'status' ? 'moved' : 'reassigned',
      () => save(ids, () => ({ [field]: value })),
      before => save(ids, id => ({ [field]: before(id)[field] })),
    ),
    /** Lines cards up in a column, with the last at `place`. */
    line(ids: number[], status: Status, place: number): void {
      // By key, since a new issue's id changes while this write waits for it.
      const places = new Map(ids.map((id, index) => [issues.keyOf(id), place - (ids.length - 1 - index)]))
      const changesOf: ChangesOf = id => ({ status, place: places.get(issues.keyOf(id)) })
      attempt('The card was not moved.', () => save(ids, changesOf), `place ${issues.keyOf(ids.at(-1)!)}`)
    },
    remove: (ids: number[]) => undoable(
      ids, 'deleted',
      () => issues.deleteMany(ids, patch(() => ({ deleted: true }))),
      before => issues.mutateMany(ids, { value: before, request: patch(() => ({ deleted: false })) }),
    ),
  }
}
