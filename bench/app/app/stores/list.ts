export const useList = defineStore('list', () => {
  const people = ref(range(LIST_ROWS).map(personOf))
  /** The peer's index, so that it does not pay for a search. */
  const byId = computed(() => new Map(people.value.map(person => [person.id, person])))
  return { people, byId }
})
