import { stringify } from 'devalue'
import { toRaw } from 'vue'
import { DEV, fail } from '../core/diagnostics'
import { useFeature } from '../core/features'
import { canTravel, encodeId } from '../core/ids'
import type { Registry, Slot, Store } from '../core/model'
import { isListed } from '../core/slot'
import { slotsOf } from '../core/store'
import type { Payload, Saved, StorePayload } from '../hydration/page'
import type { SaveData } from '../loads/server'
import { dataKeyOf } from '../hydration/payload-data'
import type { DataColumns } from '../hydration/payload-data'
import { firstListing } from '../server/first-listing'
import { findHydratingStores } from '../server/names'
import { PAYLOAD_VERSION } from './payload-format'
import type { CacheStoresPayload } from './payload-format'

export type Reducers = Parameters<typeof stringify>[1]

/** A value to look at before Nuxt serialises it, whose error would name neither the store nor the key. */
type Check = [slot: Slot, what: string, value: unknown]

function checkSerialisable([slot, what, value]: Check, reducers: Reducers): void {
  if (Object(value) !== value && typeof value !== 'symbol') return
  try {
    stringify(value, reducers)
  }
  catch (error) {
    fail('not-serialisable', slot.store.definition, `${what} of id ${encodeId(slot.id)} (${(error as Error).message})`)
  }
}

interface Output {
  /** Values to check when the payload is first read. */
  checks: Check[]
  write: (target: object, key: string, value: unknown) => void
}

/**
 * An island and a page without scripts send no payload, and must not fail for one. So the checks wait for the
 * serialiser.
 */
function createOutput(reducers: Reducers | undefined): Output {
  const checks: Check[] = []
  return {
    checks,
    write(target, key, value) {
      Object.defineProperty(toRaw(target), key, {
        enumerable: true,
        configurable: true,
        get() {
          if (reducers) for (const check of checks.splice(0)) checkSerialisable(check, reducers)
          return value
        },
        set: next => value = next,
      })
    },
  }
}

/** The page has rendered, so a `getRecord` that throws by now only leaves its id behind. */
function isStillListed(slot: Slot): boolean {
  try {
    return isListed(slot)
  }
  catch {
    return false
  }
}

function saveSlot(slot: Slot, saveData: SaveData): Saved {
  const saved: Saved = {}
  slot.store.hooks.save?.forEach(hook => hook(slot, saved, saveData))
  return saved
}

function saveStore(store: Store, slots: Slot[], payload: Payload, { checks, write }: Output): StorePayload {
  const result: StorePayload = { ids: slots.map(slot => slot.id) }
  const known = slots.filter(useFeature(store, firstListing)).length
  if (known < slots.length) result.known = known
  if (!store.hooks.save) return result

  const columns: DataColumns = new Map()
  const saveData: SaveData = (slot, load, value, time) => {
    if (DEV) checks.push([slot, 'the data', value])
    let column = columns.get(load)
    if (!column) columns.set(load, column = [[], []])
    column[0].push(slot.id)
    column[1].push(value)
    if (time !== undefined) column[2] = Math.min(time, column[2] ?? time)
  }
  slots.forEach((slot, index) => {
    const saved = saveSlot(slot, saveData)
    if (!Object.keys(saved).length) return
    for (const [key, value] of saved.state ?? []) checks.push([slot, `the state "${key}"`, value])
    result.saved ??= new Map()
    result.saved.set(index, saved)
  })

  for (const column of columns.values()) {
    // The serialiser writes one array once.
    if (column[0].length === slots.length) column[0] = result.ids
  }
  if (columns.size) write(payload.data, dataKeyOf(store.definition.name), columns)
  return result
}

/** Keeps a family entry's id and state out of Pinia's part of the payload, which is its live state. */
function hideFromPinia(slot: Slot, payload: Payload): void {
  const { pinia } = saveSlot(slot, () => {})
  if (pinia !== undefined && payload.pinia) Object.defineProperty(toRaw(payload.pinia), pinia, { enumerable: false })
}

/** Writes the ids, state and data of the registry's entries. It writes nothing when there are none. */
export function writePayload(registry: Registry, payload: Payload, reducers: Reducers | undefined): void {
  if (!registry.stores.size) return
  const hydrating = findHydratingStores([...registry.stores.values()])
  const stores = new Map<string, StorePayload>()
  const output = createOutput(reducers)
  for (const store of registry.stores.values()) {
    const slots = slotsOf(store).filter((slot) => {
      const travels = hydrating.has(store) && canTravel(slot.id) && isStillListed(slot)
      if (!travels) hideFromPinia(slot, payload)
      return travels
    })
    if (slots.length) stores.set(store.definition.name!, saveStore(store, slots, payload, output))
  }
  if (stores.size) {
    output.write(payload, 'cacheStores', { version: PAYLOAD_VERSION, stores } satisfies CacheStoresPayload)
  }
}
