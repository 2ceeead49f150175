import { makeRecordStore } from 'vue-cache-store'
import { createPerson } from './operations.ts'
import type { Contender } from './operations.ts'

export const peers: Record<string, () => Contender> = {
  'vue-cache-store': () => makeRecordStore(createPerson),
}
