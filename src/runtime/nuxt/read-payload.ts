import { triggerRef } from 'vue'
import { DEV } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Page, Saved, Store } from '../core/model'
import { createSlot } from '../core/store'
import { PAYLOAD_VERSION } from './payload-format'
import type { Payload } from './payload-format'

export interface Hydration {
  active: () => boolean
  onEnd: (listener: () => void) => void
}

/** Reads what the server wrote. A payload of an unknown version is ignored. */
export function readPayload(payload: Payload, prerendered: Record<string, unknown>, hydration: Hydration): Page {
  /** The stores that no definition has asked for yet. */
  const unclaimed = new Map(payload.cacheStores?.version === PAYLOAD_VERSION ? payload.cacheStores.stores : [])

  function forget(saved: Saved): void {
    saved.state?.clear()
    for (const key of saved.data ?? []) Reflect.deleteProperty(payload.data, key)
    if (saved.pinia !== undefined && payload.pinia) Reflect.deleteProperty(payload.pinia, saved.pinia)
  }

  function revive(store: Store): void {
    const { name, hydrate } = store.definition
    const sent = hydrate !== false && unclaimed.get(name!)
    if (!sent) return
    unclaimed.delete(name!)

    const slots = sent.ids.map((id, index) => {
      const slot = createSlot(store, id, keyOf(id))
      slot.saved = sent.saved?.get(index)
      if (DEV) slot.fromServer = true
      store.slots.set(slot.key, slot)
      return slot
    })
    if (!hydration.active()) return

    // The server's first look did not see these, so the browser's must not either.
    const late = slots.slice(sent.known ?? slots.length)
    for (const slot of late) slot.hidden = true
    hydration.onEnd(() => {
      for (const slot of late) slot.hidden = false
      store.limits?.plan()
      triggerRef(store.changed)
    })
  }

  return {
    hydrating: hydration.active,
    data: [payload.data, prerendered],
    revive,
    forget,
    forgetAll() {
      for (const sent of unclaimed.values()) sent.saved?.forEach(forget)
      unclaimed.clear()
      delete payload.cacheStores
    },
  }
}
