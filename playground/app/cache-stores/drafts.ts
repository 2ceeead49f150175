import { syncRefs, useLocalStorage } from '@vueuse/core'

/** A Pinia store for each user, with their unsent comments by issue. */
export const useDraftsStore = defineStoreFamily((userId: number) => defineStore(`drafts/${userId}`, () => {
  const { attempt } = useToast()
  const texts = ref(new Map<number, string>())
  // Here and not in the form, so that a form is still locked when its page is opened again.
  const sending = ref(new Set<number>())

  // The server cannot see local storage, so reading it any earlier would break hydration.
  onEntryMounted(() => {
    syncRefs(useLocalStorage(`lanes/drafts/${userId}`, new Map<number, string>()), texts)
  })

  function write(issueId: number, text: string): void {
    if (text) texts.value.set(issueId, text)
    else texts.value.delete(issueId)
  }

  const send = (issueId: number): Promise<void> => attempt('Your comment was not posted.', async () => {
    sending.value.add(issueId)
    await useThreadStore().get(issueId).post(userId, texts.value.get(issueId) ?? '').finally(() => sending.value.delete(issueId))
    texts.value.delete(issueId)
  })

  return { texts, sending, write, send }
}), { autoClearUnused: false, hydrate: false })

/** The signed-in user's drafts. It is a view, so it follows a switch of user. */
export function useMyDrafts() {
  const session = useSessionStore().get('current')
  return useDraftsStore().get(() => session.userId)
}
