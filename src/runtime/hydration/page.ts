// The page that the server rendered, as the browser sees it. docs/payload.md describes the format.
import { onMounted } from 'vue'
import type { Registry } from '../core/model'
import { callingComponent, isHydratingComponent } from '../core/vue-internals'

/**
 * Names one of an entry's loads: a key of `useEntryData`, the build's name or else the place of a call that has none,
 * or `''` for a data store's own load.
 * In a data store, `null` stands for `useEntryData('')`.
 */
export type LoadKey = string | number | null

/** What an entry has in the payload besides its id and its data. */
export interface Saved {
  /** Entry state by key. */
  state?: Map<string, unknown>
  /** The errors of failed loads, by the load's key. */
  errors?: Map<LoadKey, Error>
  /** The errors of loads whose status is `'success'` all the same, by the load's key. */
  sideErrors?: Map<LoadKey, Error>
  /** The loads that a template showed before they were done. */
  early?: LoadKey[]
  /** In development: how many of its loads have no key of their own. */
  keyless?: number
  /** A family entry's key in Pinia's state. */
  pinia?: string
}

export interface StorePayload {
  /** The ids alive at the end of the render, oldest first. */
  ids: unknown[]
  /** How many of them existed at the server's first `has`, `ids` or `forEach`. Absent when that is all of them. */
  known?: number
  /** What entries have besides their id, by index in `ids`. */
  saved?: Map<number, Saved>
}

/** Values by their key in the framework's `payload.data`. */
export type PayloadData = Record<string, unknown>

/** The parts of the framework's payload that entries use. */
export interface Payload {
  cacheStores?: unknown
  data: PayloadData
  pinia?: Record<string, unknown>
}

export interface ServerPage {
  host: { payload: Payload, isHydrating?: boolean }
  /** The entry data that came with the page. */
  data: PayloadData
  /** Where the framework puts the data of the prerendered or cached route that the browser is going to. */
  routeInbox: PayloadData
  /** The entry data of the last such route that had any. */
  routeData?: PayloadData
  /** The stores of the payload that no definition has asked for yet. */
  unclaimed: Map<string | undefined, StorePayload>
  /** Calls `fn` when the page has hydrated. */
  afterHydration: (fn: () => void) => void
  /** `clearCacheStores` has run, so nothing that the server sent may show again. */
  isCleared?: boolean
}

/** Moves our keys out of the framework's data, where `clearNuxtData` would delete them. */
export function takeEntryData(data: PayloadData): PayloadData | undefined {
  let ours: PayloadData | undefined
  for (const key in data) {
    if (!/^\$cs2?:/.test(key)) continue
    (ours ??= {})[key] = data[key]
    delete data[key]
  }
  return ours
}

/** Whether the calling code takes over the server's HTML, with the page or late. */
export function isHydratingNow({ page }: Registry): boolean {
  return !!page && (!!page.host.isHydrating || isHydratingComponent(callingComponent()))
}

/** Calls `fn` when the hydration that the calling code is part of is over. Outside one, `otherwise` gets `fn`. */
export function afterHydration({ page }: Registry, fn: () => void, otherwise: (fn: () => void) => void): void {
  const component = callingComponent()
  if (page?.host.isHydrating) page.afterHydration(fn)
  else if (isHydratingComponent(component)) onMounted(fn, component)
  else otherwise(fn)
}
