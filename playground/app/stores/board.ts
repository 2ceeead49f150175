/** The source: plain records from the API. What derives from one record lives in cache-stores/. */
export const useBoardStore = defineStore('board', () => {
  const people = ref<Person[]>([])
  const labels = ref<Label[]>([])
  const issues = ref<Issue[]>([])

  async function refetch() {
    const board = await $fetch('/api/board')
    people.value = board.people
    labels.value = board.labels
    issues.value = board.issues
  }

  async function deleteIssue(id: number) {
    await $fetch(`/api/issues/${id}`, { method: 'DELETE' })
    issues.value = issues.value.filter(issue => issue.id !== id)
  }

  return { people, labels, issues, refetch, deleteIssue }
})
