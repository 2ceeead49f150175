import { addHooks } from '../core/features'
import { keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { createSlot, EVERY_KEY, listSlot, moveSlot } from '../core/slot'

/** What an entry has in the payload besides its id and its data. docs/ssr.md describes the format. */
export interface Saved {
  /** Entry state by key. Version 1 also has a failed load's error here, under its data key. */
  state?: Map<string, unknown>
  /** The errors of failed loads, by the load's key. */
  errors?: Map<LoadKey, Error>
  /** The loads that a template showed before they were done. */
  early?: LoadKey[]
  /** In development: how many of its loads have no key of their own. */
  keyless?: number
  /** A family entry's key in Pinia's state. */
  pinia?: string
}

/** A load's own key, or its place among the entry's loads that have none. */
export type LoadKey = string | number

export interface StorePayload {
  /** The ids alive at the end of the render, oldest first. */
  ids: unknown[]
  /** How many of them existed at the server's first `has`, `ids` or `forEach`. Absent when that is all of them. */
  known?: number
  /** What entries have besides their id, by index in `ids`. */
  saved?: Map<number, Saved>
}

/** The parts of the framework's payload that entries use. */
export interface Payload {
  cacheStores?: unknown
  data: Record<string, unknown>
  pinia?: Record<string, unknown>
}

/** The page that the server rendered, for a registry in the browser. */
export interface ServerPage {
  host: { payload: Payload, isHydrating?: boolean }
  /** The data of the prerendered or cached route that the browser is going to. */
  routeData: Record<string, unknown>
  /** The stores of the payload that no definition has asked for yet. */
  unclaimed: Map<string | undefined, StorePayload>
  /** Calls `fn` when the page has hydrated. */
  afterHydration: (fn: () => void) => void
  /** `clearCacheStores` has run, so nothing that the server sent may show again. */
  isCleared?: boolean
  /** Something that the server rendered has been ended or replaced. */
  hasChanged?: boolean
}

declare module '../core/model' {
  interface Registry {
    page?: ServerPage
  }
}

/** What the server sent for one store. */
export interface Hydration {
  /** By key. It stays as it is, for components that hydrate late. */
  sent: Map<unknown, Saved>
  /** The slots that were made for those ids and have not ended. */
  revived: Set<Slot>
  /** Those of them that were retired on the way. */
  freed: WeakSet<Slot>
  /** The keys, or `EVERY_KEY`, whose data may no longer come from any payload. */
  outdated: Set<unknown>
}

/** Gives a new store the ids that the server sent for it. */
export function hydration(store: Store): Hydration {
  const page = store.registry.page!
  const { name } = store.definition
  const { ids = [], known = ids.length, saved } = page.unclaimed.get(name) ?? {}
  page.unclaimed.delete(name)

  const sent = new Map<unknown, Saved>()
  const revived = new Set<Slot>()
  const freed = new WeakSet<Slot>()
  const outdated = new Set<unknown>()

  function outdate(key: unknown): void {
    outdated.add(key)
    page.hasChanged = true
  }

  addHooks(store, {
    retired: slot => freed.add(slot),
    ended(slot) {
      if (revived.delete(slot)) page.hasChanged = true
    },
    outdated: outdate,
    cleared: () => outdate(EVERY_KEY),
  })

  ids.forEach((id, index) => {
    const slot = createSlot(store, id, keyOf(id))
    sent.set(slot.key, saved?.get(index) ?? {})
    if (page.isCleared) return
    revived.add(slot)
    if (index < known || !page.host.isHydrating) return listSlot(slot)
    // The server's first look did not see this id, so the browser's must not either.
    moveSlot(slot, 'deferred')
    page.afterHydration(() => slot.phase === 'deferred' && listSlot(slot))
  })

  return { sent, revived, freed, outdated }
}
