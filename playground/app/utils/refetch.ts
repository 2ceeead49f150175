/** Loads again what is on screen, and the rest when it is next read. A failure shows in its entry's `error`. */
export async function refetch(): Promise<void> {
  const stores = [useSessionStore(), useWorkspaceStore(), useBoardStore(), useSearchStore(), useIssueStore(), useThreadStore(), useNotebookStore()]
  await Promise.all(stores.map(store => store.invalidate()))
}
