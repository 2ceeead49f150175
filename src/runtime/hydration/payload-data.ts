// Decodes the entry data of a payload. No other file knows how the payload's versions differ.
import { encodeId } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { takeEntryData } from './page'
import type { LoadKey, PayloadData, Saved } from './page'

/**
 * A store's data in `payload.data`: for each load, the ids that have data and their values.
 * A store with `staleTime` adds when the oldest of them was loaded.
 */
export type DataColumns = Map<LoadKey, [ids: unknown[], values: unknown[], time?: number]>

/** One load's values, by encoded id. */
export interface Column {
  values: Map<string, unknown>
  /** When they were loaded, or 0 if the payload does not say. */
  time: number
}

export type Table = Map<LoadKey, Column>

export const dataKeyOf = (name: string | undefined): string => `$cs2:${name}`

/** Version 1 has a key `$cs:<name>:<id>:<place>` for each load of each id. */
const version1Prefix = ({ definition }: Store): string => `$cs:${definition.name}:`

function decode(store: Store, data: PayloadData): Table {
  const table: Table = new Map()
  const columns = data[dataKeyOf(store.definition.name)]
  for (const [load, column] of columns instanceof Map ? columns as DataColumns : []) {
    const [ids, values, time] = Array.isArray(column) ? column : []
    if (!Array.isArray(ids) || !Array.isArray(values)) continue
    const { fromPayload } = store.definition
    const read = fromPayload && load === '' ? (values as never[]).map(fromPayload) : values
    table.set(load, { values: new Map(ids.map((id, index) => [encodeId(id), read[index]])), time: Number(time) || 0 })
  }

  const prefix = version1Prefix(store)
  for (const key in data) {
    const [, id, place] = (key.startsWith(prefix) && /(.*):(\d+)$/s.exec(key.slice(prefix.length))) || []
    if (!place) continue
    if (!table.has(+place)) table.set(+place, { values: new Map(), time: 0 })
    table.get(+place)!.values.set(id!, data[key])
  }
  return table
}

/** The error of a load that failed on the server. Version 1 has it in the entry's state. */
export function savedError({ store, id }: Slot, { errors, state }: Saved, load: LoadKey): Error | undefined {
  return errors?.get(load) ?? state?.get(`${version1Prefix(store)}${encodeId(id)}:${load}`) as Error | undefined
}

/** Whether the payload knows the slot's keyless loads by their place, as those of release 0.1.0 do. */
export function hasNumberedLoads(slot: Slot, saved: Saved = {}): boolean {
  const { registry: { page }, definition } = slot.store
  if (!page) return false
  const prefix = `${version1Prefix(slot.store)}${encodeId(slot.id)}:`
  const keys: unknown[] = [...saved.errors?.keys() ?? [], ...saved.early ?? [], ...saved.state?.keys() ?? []]
  for (const data of [page.data, page.routeData ?? {}, page.routeInbox]) {
    const columns = data[dataKeyOf(definition.name)]
    if (`${prefix}0` in data) return true
    if (columns instanceof Map) keys.push(...columns.keys())
  }
  return keys.some(key => typeof key === 'number' || String(key).startsWith(prefix))
}

export interface PayloadTables {
  /** The store's data that came with the page. */
  ofPage: Table
  /** That of the last prerendered or cached route. Each route's replaces the last one's. */
  ofRoute: () => Table
}

export function payloadTables(store: Store): PayloadTables {
  const page = store.registry.page!
  let decoded: PayloadData | undefined
  let routeTable: Table = new Map()
  return {
    ofPage: decode(store, page.data),
    ofRoute() {
      page.routeData = takeEntryData(page.routeInbox) ?? page.routeData
      if (page.routeData !== decoded) routeTable = decode(store, (decoded = page.routeData)!)
      return routeTable
    },
  }
}
