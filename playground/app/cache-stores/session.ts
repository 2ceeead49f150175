/** Who is signed in. The id is `'current'` for everybody: each request has its own entries, so users never share one. */
export const useSessionStore = defineDataStore(
  // On the server, `useRequestFetch` forwards the user's cookies.
  (_id: 'current', { signal }) => useRequestFetch()<{ userId: number }>('/api/session', { signal }),
  ({ data }, sessions) => {
    const userId = computed(() => data.value?.userId ?? 0)
    let otherTabs: BroadcastChannel | undefined

    onEntryMounted(() => {
      otherTabs = new BroadcastChannel('session')
      otherTabs.onmessage = event => sessions.setData('current', event.data)
      onScopeDispose(() => otherTabs?.close())

      // These held the earlier user's private comments. What is on screen loads again.
      watch(userId, () => {
        useThreadStore().clear()
        useNotebookStore().clear()
      })
    })

    async function switchUser(userId: number): Promise<void> {
      const session = await inOrder('session', () => $fetch('/api/session', { method: 'PUT', body: { userId } }))
      sessions.setData('current', session)
      otherTabs?.postMessage(session)
    }

    return { userId, switchUser }
  },
  { autoClearUnused: false },
)
