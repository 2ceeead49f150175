/** A screen of rows or cards costs one request. Past `max`, the idle entries that were used longest ago end. */
export const useIssueStore = defineDataStore(
  inBatches((ids: number[], { signal }) => $fetch<Issue[]>('/api/issues', { query: { ids: ids.join() }, signal })),
  ({ id, data }, issues) => {
    const workspace = useWorkspaceStore().get('current')
    const { toast, attempt } = useToast()
    const key = `LAN-${id}`
    const url = `/api/issues/${id}`

    // Changes on their way lie over the server's data. No answer can undo one, and one that fails just goes.
    const unsaved = shallowRef<IssueChanges[]>([])
    const fields = computed<Issue | undefined>(() => data.value && Object.assign({}, data.value, ...unsaved.value))

    async function save(changes: IssueChanges): Promise<void> {
      unsaved.value = [...unsaved.value, changes]
      try {
        const saved = await inOrder(url, () => $fetch<Issue>(url, { method: 'PATCH', body: changes }))
        // `setData` beats a load under way, so a slow Refetch cannot bring the old issue back.
        issues.setData(saved.id, saved)
      }
      finally {
        unsaved.value = unsaved.value.filter(other => other !== changes)
      }
      // The issue may have joined or left a list, or changed a count.
      for (const store of [useBoardStore(), useSearchStore(), useNotebookStore(), useWorkspaceStore()]) store.invalidate()
    }

    const update = (changes: IssueChanges): Promise<void> => attempt(`${key} was not changed.`, () => save(changes))

    async function restore(): Promise<void> {
      await update({ deleted: false })
      await useThreadStore().invalidate(id)
    }

    function remove(): Promise<void> {
      toast.value = { text: `${key} is deleted.`, action: { label: 'Undo', run: restore } }
      return update({ deleted: true })
    }

    return {
      key,
      path: `/issues/${id}`,
      fields,
      labels: countedComputed('issues', () => workspace.labels.filter(label => data.value?.labelIds.includes(label.id))),
      titleField: useTextField(`The title of ${key}`, () => fields.value?.title ?? '', title => save({ title })),
      update,
      remove,
      restore,
    }
  },
  { max: 100, autoClearUnused: false },
)
