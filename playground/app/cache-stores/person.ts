/** One entry for each person, however many cards, rows and comments show them. */
export const usePersonStore = defineRecordStore(
  indexBy(() => useBoardStore().people),
  (person) => {
    const board = useBoardStore()
    return {
      ...toRefs(person),
      initials: countedComputed('people', () => person.name.split(/\s+/, 2).map(([letter]) => letter).join('').toUpperCase()),
      openIssues: countedComputed('people', () => board.issues.filter(issue => issue.assigneeId === person.id && issue.status !== 'done').length),
      async rename(name: string) {
        Object.assign(person, await $fetch<Person>(`/api/people/${person.id}`, { method: 'PATCH', body: { name } }))
      },
    }
  },
)
