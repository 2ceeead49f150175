/** Keyed by id, so that no contender pays for a search. */
export const usePeople = defineStore('people', () => ({
  byId: ref<Record<number, Person>>(Object.fromEntries(range(200).map(id => [id, personOf(id)]))),
}))

/** What the page is asked to do. */
export const useSettings = defineStore('settings', () => {
  const { query } = useRoute()
  const writes = ref(0)
  // In an object, or Pinia would make it an action.
  return { costly: query.costly === 'true', unrelated: markRaw({ write: query.writes === 'true' ? () => writes.value++ : undefined }) }
})
