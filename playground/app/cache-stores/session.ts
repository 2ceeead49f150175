/** Who is signed in. The id is `'current'` for everybody, since each request has its own entries. */
export const useSessionStore = defineDataStore(
  // On the server, `useRequestFetch` forwards the user's cookies.
  (_id: 'current', { signal }) => useRequestFetch()<Session>('/api/session', { signal }),
  ({ data, mutate }, sessions) => {
    const userId = computed(() => data.value?.userId ?? 0)
    let otherTabs: BroadcastChannel | undefined

    onEntryMounted(() => {
      otherTabs = new BroadcastChannel('session')
      otherTabs.onmessage = event => sessions.setData('current', event.data)
      onScopeDispose(() => otherTabs?.close())

      // These held the earlier user's private comments. One that is on its way, or has failed, stays for its author.
      watch(userId, () => {
        for (const useStore of [useThreadStore, useNotebookStore]) useStore().clear()
        const comments = useCommentStore()
        for (const id of comments.ids()) if (!comments.writes(id).length) comments.remove(id)
      })
    })

    async function switchUser(userId: number): Promise<void> {
      const session = await mutate({
        // Private data goes by `userId`, which must not change before the cookie has.
        optimistic: old => ({ ...old, chosenId: userId }),
        request: ({ signal }) => $fetch<Session>('/api/session', { method: 'PUT', body: { userId }, signal }),
        // The answer is whole, so `chosenId` goes.
        merge: (_shown, saved) => saved,
      })
      otherTabs?.postMessage(session)
    }

    return { userId, chosenId: computed(() => data.value?.chosenId ?? userId.value), switchUser }
  },
  { autoClearUnused: false },
)
