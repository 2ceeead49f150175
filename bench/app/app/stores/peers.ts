import { makeRecordStore } from 'vue-cache-store'

/** Inside a Pinia store, which is its safe use on a server. */
export const usePersonCache = defineStore('person-cache', () => {
  const people = usePeople()
  const { costly } = useSettings()
  return { cache: markRaw(makeRecordStore((id: number) => derive(people.byId[id]!, costly))) }
})

export function usePersonPinia(id: number) {
  return defineStore(`person/${id}`, () => derive(usePeople().byId[id]!, useSettings().costly))()
}
