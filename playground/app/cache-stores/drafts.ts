import { syncRefs, useLocalStorage } from '@vueuse/core'

/** A Pinia store for each user, with their unsent comments by issue. */
export const useDraftsStore = defineStoreFamily((userId: number) => defineStore(`drafts/${userId}`, () => {
  const { attempt } = useToasts()
  const byIssue = ref(new Map<number, Draft>())

  // The server cannot see local storage, so reading it any earlier would break hydration.
  onEntryMounted(() => {
    const typedEarly = byIssue.value
    syncRefs(useLocalStorage(`lanes/comments/${userId}`, new Map<number, Draft>()), byIssue)
    for (const [id, { text }] of typedEarly) write(id, `${byIssue.value.get(id)?.text ?? ''}\n${text}`.trimStart())
  })

  function write(issueId: number, text: string): void {
    if (text) byIssue.value.set(issueId, { text, requestId: newRequestId() })
    else byIssue.value.delete(issueId)
  }

  const send = (issueId: number) => attempt('Your comment was not posted.', async () => {
    const draft = byIssue.value.get(issueId)
    if (draft) await useThreadStore().get(issueId).post(userId, draft)
    byIssue.value.delete(issueId)
  }, `comment ${userId} ${issueId}`)

  return { byIssue, write, send }
}), { autoClearUnused: false, hydrate: false })

/** The drafts of the user whom the header names. It is a view, so it follows a switch of user. */
export function useMyDrafts() {
  const session = useSessionStore().get('current')
  return useDraftsStore().get(() => session.chosenId)
}
