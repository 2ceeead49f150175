/** One entry for each person, however many cards, rows and comments show them. */
export const usePersonStore = defineRecordStore(
  indexBy(() => useWorkspaceStore().get('current').people),
  (person) => {
    const url = `/api/people/${person.id}`

    async function rename(name: string): Promise<void> {
      const saved = await inOrder(url, () => $fetch<Person>(url, { method: 'PATCH', body: { name } }))
      useWorkspaceStore().setData('current', workspace => workspace && {
        ...workspace,
        people: workspace.people.map(other => other.id === saved.id ? { ...other, ...saved } : other),
      })
    }

    return {
      ...toRefs(person),
      initials: countedComputed('people', () => person.name.split(/\s+/, 2).map(([letter]) => letter).join('').toUpperCase()),
      nameField: useTextField('The name', () => person.name, rename),
    }
  },
)
