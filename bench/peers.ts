import { createPinia, defineStore, storeToRefs } from 'pinia'
import { makeRecordStore } from 'vue-cache-store'
import { createPerson } from './operations.ts'
import type { Contender } from './operations.ts'

export const peers: Record<string, () => Contender> = {
  'vue-cache-store': () => makeRecordStore(createPerson),

  /** The usual hand-written factory. */
  'pinia'() {
    const pinia = createPinia()
    const get = (id: number) => defineStore(`person/${id}`, () => createPerson(id))(pinia)
    return { get, getRefs: id => storeToRefs(get(id)) }
  },
}
