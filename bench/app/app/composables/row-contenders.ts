import { proxyRefs } from 'vue'
import { toComputed as toFields, watchRecordStore as watchPeerStore } from 'vue-cache-store'

/** As in vue-cache-store's README: a computed for each field, which stops a refetch from reaching the derivation. */
const usePeerCache = defineStore('peer-cache', () => {
  const list = useList()
  const cache = watchPeerStore((id: number) => list.byId.get(id), (person) => {
    const fields = toFields(person)
    return deriveRow(key => fields[key].value)
  })
  return { cache: markRaw(cache) }
})

/** The list passes the record only to the contender that asks for it, as a new one renders the row again. */
export const recordProp = (contender: string, person: Person) => contender === 'plain' ? person : undefined

/** How a row of the long list gets its values. */
export const rowContenders: Record<string, (props: { id: number, record?: Person }) => { initials: string, summary: string }> = {
  // `proxyRefs` is what Vue does with the refs of a setup.
  'plain': props => proxyRefs(deriveRow(key => props.record![key])),
  'vue-cache-store': ({ id }) => usePeerCache().cache.get(id),
  'ours': props => useRowStore().get(() => props.id),
}
