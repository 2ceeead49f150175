import { syncRefs, useLocalStorage } from '@vueuse/core'

/** A Pinia store for each user, with their unsent comments by issue. */
export const useDraftsStore = defineStoreFamily((userId: number) => defineStore(`drafts/${userId}`, () => {
  const byIssue = ref(new Map<number, string>())
  const write = (id: number, text: string) => text ? byIssue.value.set(id, text) : byIssue.value.delete(id)

  // The server cannot see local storage, so reading it any earlier would break hydration.
  onEntryMounted(() => {
    const typedEarly = byIssue.value
    syncRefs(useLocalStorage(`lanes/drafts/${userId}`, new Map<number, string>()), byIssue)
    for (const [id, text] of typedEarly) write(id, `${byIssue.value.get(id) ?? ''}\n${text}`.trimStart())
  })

  return { byIssue, write }
}), { autoClearUnused: false, hydrate: false })

/** The drafts of the user whom the header names. It is a view, so it follows a switch of user. */
export function useMyDrafts() {
  const session = useSessionStore().get('current')
  return useDraftsStore().get(() => session.chosenId)
}
