/** One entry for each person, however many cards, rows and comments show them. */
export const usePersonStore = defineRecordStore(
  indexBy(() => useWorkspaceStore().get('current').people),
  (person) => {
    const { id } = person
    // The request answers with nothing, so the change stays and the workspace loads again.
    const rename = (name: string) => useWorkspaceStore().mutate('current', {
      optimistic: old => ({ ...old, people: old.people.map(other => other.id === id ? { ...other, name } : other) }),
      async request({ signal }) {
        await $fetch(`/api/people/${id}`, { method: 'PATCH', body: { name }, signal })
      },
    })

    return {
      ...toRefs(person),
      initials: countedComputed('people', () =>
        person.name.split(/\s+/, 2).map(([letter]) => letter).join('').toUpperCase()),
      nameField: useTextField('The name', () => person.name, rename),
    }
  },
)
