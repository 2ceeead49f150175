/** One entry for each person, however many cards, rows and comments show them. */
export const usePersonStore = defineRecordStore(
  indexBy(() => useWorkspaceStore().get('current').people),
  (person) => {
    const { id } = person
    return {
      ...toRefs(person),
      initials: countedComputed('people', () =>
        person.name.split(/\s+/, 2).map(([letter]) => letter).join('').toUpperCase()),
      // The answer is a person and not the workspace, so the change stays and the workspace loads again.
      rename: (name: string) => useWorkspaceStore().mutate('current', {
        optimistic: old => ({ ...old, people: old.people.map(other => other.id === id ? { ...other, name } : other) }),
        request: ({ signal }) => $fetch<Person>(`/api/people/${id}`, { method: 'PATCH', body: { name }, signal }),
        keepOnError: true,
      }),
    }
  },
)
