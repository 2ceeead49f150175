import { DEV } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Page, Payload, Slot } from '../core/model'
import { createSlot, listSlot } from '../core/store'
import { prerenderedData } from './nuxt-internals'
import { PAYLOAD_VERSION } from './payload-format'
import type { CacheStoresPayload, StorePayload } from './payload-format'
import type { NuxtApp } from '#app'

/** Reads what the server wrote. A payload of an unknown version is ignored. */
export function readPayload(nuxtApp: NuxtApp): Page {
  const payload = nuxtApp.payload as Payload & { cacheStores?: CacheStoresPayload }
  const unclaimed = new Map<string | undefined, StorePayload>(payload.cacheStores?.version === PAYLOAD_VERSION ? payload.cacheStores.stores : [])

  const late: Slot[] = []
  nuxtApp.hook('app:suspense:resolve', () => late.splice(0).forEach(listSlot))

  return {
    host: nuxtApp,
    prerendered: prerenderedData(nuxtApp),
    unclaimed,

    revive(store) {
      const sent = unclaimed.get(store.definition.name)
      unclaimed.delete(store.definition.name)
      sent?.ids.forEach((id, index) => {
        const slot = createSlot(store, id, keyOf(id))
        slot.saved = sent.saved?.get(index)
        if (DEV) slot.fromServer = true
        store.slots.set(slot.key, slot)
        // The server's first look did not see this id, so the browser's must not either.
        if (nuxtApp.isHydrating && index >= sent.known!) {
          slot.hidden = true
          late.push(slot)
        }
        else {
          listSlot(slot)
        }
      })
    },

    forget(saved) {
      saved.state?.clear()
      saved.data?.forEach(key => delete payload.data[key])
      if (saved.pinia) delete payload.pinia?.[saved.pinia]
    },
  }
}
