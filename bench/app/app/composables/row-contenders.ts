import { proxyRefs } from 'vue'
import { toComputed as toFields, watchRecordStore as watchPeerStore } from 'vue-cache-store'

function deriveFromList(id: number) {
  const list = useList()
  const person = computed(() => list.byId.get(id)!)
  return deriveRow(key => person.value[key])
}

const usePeerCaches = defineStore('peer-caches', () => {
  const list = useList()
  const getPerson = (id: number) => list.byId.get(id)
  return {
    byRecord: markRaw(watchPeerStore(getPerson, person => deriveRow(key => person.value[key]))),
    // As in its README: a computed for each field, which stops a refetch from reaching the derivation.
    byField: markRaw(watchPeerStore(getPerson, (person) => {
      const fields = toFields(person)
      return deriveRow(key => fields[key].value)
    })),
  }
})

/** For the floor, which follows no list: the page tells it which record has changed. */
export const changedPeople = shallowReactive(new Map<number, Person>())

/** The list passes the record only to the contender that asks for it, as a new one renders the row again. */
export const recordProp = (contender: string, person: Person) => contender === 'plain-prop' ? person : undefined

/** How a row of the long list gets its values. */
export const rowContenders: Record<string, (props: { id: number, record?: Person }) => { initials: string, summary: string }> = {
  // `proxyRefs` is what Vue does with the refs of a setup.
  'plain': ({ id }) => proxyRefs(deriveFromList(id)),
  'plain-prop': props => proxyRefs(deriveRow(key => props.record![key])),
  'pinia': ({ id }) => defineStore(`row/${id}`, () => deriveFromList(id))(),
  'vue-cache-store': ({ id }) => usePeerCaches().byRecord.get(id),
  'vue-cache-store-fields': ({ id }) => usePeerCaches().byField.get(id),
  'floor': ({ id }) => proxyRefs(deriveRow(key => (changedPeople.get(id) ?? personOf(id))[key])),
  'ours': props => useRowStore().get(() => props.id),
  'ours-max': props => useBoundedRowStore().get(() => props.id),
}
