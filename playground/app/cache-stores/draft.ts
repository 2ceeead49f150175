/** A Pinia store for each issue's unsent comment. It outlives the page, until the user changes. */
export const useDraftStore = defineStoreFamily((issueId: number) => defineStore(`draft/${issueId}`, {
  state: () => ({ text: '' }),
  getters: {
    isEmpty: state => state.text.trim() === '',
  },
}), { autoClearUnused: false })
