import { stringify } from 'devalue'
import { toRaw, unref } from 'vue'
import { DEV, fail } from '../core/diagnostics'
import { canTravel, encodeId } from '../core/ids'
import type { Payload, Registry, Saved, Slot, Store } from '../core/model'
import { hasNameClash } from '../core/names'
import { isListed, slotsOf } from '../core/store'
import { PAYLOAD_VERSION } from './payload-format'
import type { CacheStoresPayload, StorePayload } from './payload-format'

type Reducers = Parameters<typeof stringify>[1]

/** Nuxt's own error would name neither the store nor the key. */
function checkSerialisable(slot: Slot, what: string, value: unknown, reducers: Reducers): void {
  if (Object(value) !== value && typeof value !== 'symbol') return
  try {
    stringify(value, reducers)
  }
  catch (error) {
    fail('not-serialisable', slot.store.definition, `${what} of id ${encodeId(slot.id)} (${(error as Error).message})`)
  }
}

function saveEntry(slot: Slot, payload: Payload, reducers: Reducers): Saved | undefined {
  const saved: Saved = {}
  if (slot.saved?.pinia !== undefined) saved.pinia = slot.saved.pinia
  for (const [key, state] of slot.saved?.state ?? []) {
    checkSerialisable(slot, `the state "${key}"`, unref(state), reducers)
    ;(saved.state ??= new Map()).set(key, unref(state))
  }
  for (const { key, data, status, error, shownPending } of slot.loads ?? []) {
    // The page shows the loading state, so the browser must start from it too.
    if (shownPending) continue
    if (status.value === 'error') (saved.state ??= new Map()).set(key, error.value)
    if (status.value === 'success' || data.value !== undefined) {
      if (DEV) checkSerialisable(slot, 'the data', data.value, reducers)
      payload.data[key] = data.value
      ;(saved.data ??= []).push(key)
    }
  }
  return Object.keys(saved).length ? saved : undefined
}

function saveStore(store: Store, slots: Slot[], payload: Payload, reducers: Reducers): StorePayload {
  const result: StorePayload = { ids: slots.map(slot => slot.id) }
  const known = slots.filter(slot => store.firstSeen?.has(slot) ?? true).length
  if (known < slots.length) result.known = known
  slots.forEach((slot, index) => {
    const saved = (slot.saved || slot.loads) && saveEntry(slot, payload, reducers)
    if (saved) (result.saved ??= new Map()).set(index, saved)
  })
  return result
}

/** Keeps a family entry's id and state out of Pinia's part of the payload, which is its live state. */
function hideFromPinia({ saved }: Slot, payload: Payload): void {
  if (saved?.pinia !== undefined && payload.pinia) Object.defineProperty(toRaw(payload.pinia), saved.pinia, { enumerable: false })
}

/** Writes the ids, state and data of the registry's entries. It writes nothing when there are none. */
export function writePayload(registry: Registry, payload: Payload, reducers: Reducers): void {
  const stores = new Map<string, StorePayload>()
  for (const store of registry.stores.values()) {
    const { name, hydrate } = store.definition
    const hydrates = name !== undefined && hydrate !== false && !hasNameClash(store)
    const slots = slotsOf(store).filter((slot) => {
      const travels = hydrates && canTravel(slot.id) && isListed(slot)
      if (!travels) hideFromPinia(slot, payload)
      return travels
    })
    if (slots.length) stores.set(name!, saveStore(store, slots, payload, reducers))
  }
  if (stores.size) payload.cacheStores = { version: PAYLOAD_VERSION, stores } satisfies CacheStoresPayload
}
