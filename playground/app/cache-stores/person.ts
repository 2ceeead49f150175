/** One entry for each person, however many cards, rows and comments show them. */
export const usePersonStore = defineRecordStore(
  indexBy(() => useWorkspaceStore().get('current').people),
  (person) => {
    const { id } = person
    const withName = (workspace: Workspace, { name }: Pick<Person, 'name'>): Workspace =>
      ({ ...workspace, people: workspace.people.map(other => other.id === id ? { ...other, name } : other) })
    return {
      ...toRefs(person),
      initials: countedComputed('people', () =>
        person.name.split(/\s+/, 2).map(([letter]) => letter).join('').toUpperCase()),
      rename: (name: string) => useWorkspaceStore().mutate('current', {
        optimistic: old => withName(old, { name }),
        request: ({ signal }) => $fetch<Person>(`/api/people/${id}`, { method: 'PATCH', body: { name }, signal }),
        // The answer is a person, and not the workspace.
        merge: withName,
        keepOnError: true,
      }),
    }
  },
)
