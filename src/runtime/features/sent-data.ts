// Entry data that arrives in a payload, with the page or on a navigation. It moves from there into its store.
import { useFeature } from '../core/features'
import { encodeId, keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY } from '../core/slot'
import { hydration } from './hydration'
import type { LoadKey, ServerPage } from './hydration'
import { isHydratingNow, isRevived, sentFor } from './sent'

/** A store's data in `payload.data`: for each load, the ids that have data, and their values. */
export type DataColumns = Map<LoadKey, [ids: unknown[], values: unknown[]]>

export const dataKeyOf = (name: string | undefined): string => `$cs2:${name}`

/** Version 1 has a key in `payload.data` for each load of each id. */
const version1KeyOf = ({ store, id }: Slot, load: LoadKey): string => `$cs:${store.definition.name}:${encodeId(id)}:${load}`

export interface Found { value: unknown }

type Data = Record<string, unknown>
type Table = Map<LoadKey, Map<unknown, Found>>

/** Moves our keys out of `data`. */
function takeOurs(data: Data): Data {
  const ours: Data = {}
  for (const key in data) {
    if (!/^\$cs2?:/.test(key)) continue
    ours[key] = data[key]
    delete data[key]
  }
  return ours
}

// Keyed by the page, so it holds nothing for longer than the browser's app does.
const pageData = new WeakMap<ServerPage, Data>()

function dataOfPage(page: ServerPage): Data {
  if (!pageData.has(page)) pageData.set(page, takeOurs(page.host.payload.data))
  return pageData.get(page)!
}

/** Leaves no entry data in the framework's hands. */
export function takeAllData(page: ServerPage): void {
  dataOfPage(page)
  takeOurs(page.routeData)
}

function toTable(columns: unknown): Table {
  const table: Table = new Map()
  for (const [load, column] of columns instanceof Map ? columns as DataColumns : []) {
    const [ids, values] = Array.isArray(column) ? column : []
    if (Array.isArray(ids) && Array.isArray(values)) table.set(load, new Map(ids.map((id, index) => [keyOf(id), { value: values[index] }])))
  }
  return table
}

export interface Rendered { data?: Found, error?: Error, wasEarly: boolean }

export interface SentData {
  /** What the server rendered for this load, if it sent the id. */
  rendered: (slot: Slot, load: LoadKey) => Rendered | undefined
  /** Whether a new entry in this slot starts from what the server rendered. */
  startsFromPage: (slot: Slot) => boolean
  /** The data that a navigation has brought for this load. */
  arrived: (slot: Slot, load: LoadKey) => Found | undefined
  /** The slot has used what was there for it, or has a newer value. */
  consume: (slot: Slot, loads: LoadKey[]) => void
}

export function sentData(store: Store): SentData | undefined {
  const { page } = store.registry
  if (!page) return

  const { freed, outdated } = useFeature(store, hydration)
  const dataKey = dataKeyOf(store.definition.name)
  const ofPage = dataOfPage(page)
  const pageTable = toTable(ofPage[dataKey])
  const consumed = new WeakSet<Slot>()
  let routeTable: Table = new Map()

  const isTrusted = ({ key }: Slot): boolean => !page.isCleared && !outdated.has(EVERY_KEY) && !outdated.has(key)

  function findVersion1(data: Data, slot: Slot, load: LoadKey): Found | undefined {
    const key = version1KeyOf(slot, load)
    return key in data ? { value: data[key] } : undefined
  }

  /** Each route's data replaces the last one's. */
  function currentRouteTable(): Table {
    if (dataKey in page!.routeData) routeTable = toTable(page!.routeData[dataKey])
    delete page!.routeData[dataKey]
    return routeTable
  }

  return {
    rendered(slot, load) {
      const saved = sentFor(slot)
      return saved && {
        data: pageTable.get(load)?.get(slot.key) ?? findVersion1(ofPage, slot, load),
        error: saved.errors?.get(load) ?? saved.state?.get(version1KeyOf(slot, load)) as Error | undefined,
        wasEarly: !!saved.early?.includes(load),
      }
    },
    startsFromPage: slot => isRevived(slot) && isTrusted(slot) && !consumed.has(slot) && (!freed.has(slot) || isHydratingNow(store.registry)),
    arrived: (slot, load) => isTrusted(slot) ? currentRouteTable().get(load)?.get(slot.key) ?? findVersion1(page.routeData, slot, load) : undefined,
    consume(slot, loads) {
      consumed.add(slot)
      for (const values of currentRouteTable().values()) values.delete(slot.key)
      for (const load of loads) delete page.routeData[version1KeyOf(slot, load)]
    },
  }
}
