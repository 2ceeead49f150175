// The rows that a list holds in its row store.
import { DEV } from '../core/diagnostics'
import { addHooks, runHooks, useFeature } from '../core/features'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { EVERY_KEY, releaseSlot, slotFor } from '../core/slot'
import { cache } from '../data/cache'
import { invalidate, loadIfStale } from '../data/loading'
import { fillSlot, ownState } from '../data/own-state'
import { shareEqualParts } from '../core/sharing'
import type { LoadState } from '../data/state'
import type { Inserted } from './inserts'
import type { Page } from './pages'
import { postponeRowLoads } from './row-loads'

/** One entry of a list store. */
export interface List {
  state: LoadState
  rowStore: Store
  /** The slots of the rows that its pages have, by key. It holds each of them. */
  rows: Map<unknown, Slot>
  /** The rows that were loading when their page came, such as those that it only named. */
  loading: Set<LoadState>
  /** A page has had a bare id in place of a record, so a reload does not renew the rows. */
  namesRows?: boolean
  /** The rows that `insert` has added and no page has brought, oldest first. */
  inserted: { value: Inserted[] }
}

/** The live lists over a row store. One that loses a row's data to `remove` or `clear` loads again. */
export function listsOver(rowStore: Store): Set<List> {
  const lists = new Set<List>()
  if (IS_CLIENT || !rowStore.registry.server) useFeature(rowStore, cache).postpone = postponeRowLoads(lists)
  addHooks(rowStore, {
    removed(key) {
      for (const { rows, state } of lists) {
        if (key === EVERY_KEY || rows.has(key)) invalidate(state)
      }
    },
  })
  return lists
}

export function holdRow(slot: Slot): LoadState {
  slot.holds++
  return ownState(slot)
}

/** Holds the rows of a list that came with a payload, or has outlasted an edit. Returns whether all have their data. */
export function holdKnownRows({ rowStore, rows }: List, ids: unknown[]): boolean {
  let isComplete = true
  for (const id of ids) {
    const slot = slotFor(rowStore, id)
    rows.set(slot.key, slot)
    const row = holdRow(slot)
    if (row.confirmed === undefined && row.outcome !== 'error' && !row.request) isComplete = false
  }
  return isComplete
}

/** Puts the page's records in the row store, and holds its rows. Returns the ids that the list did not have. */
export function takeRows(list: List, { rows: brought, stamp }: Page): unknown[] {
  const { state, rowStore, rows, loading } = list
  const shares
    = state.slot.store.definition.options.structuralSharing ?? rowStore.definition.options.structuralSharing ?? true
  const ids: unknown[] = []
  for (const [id, record] of brought) {
    const slot = slotFor(rowStore, id)
    const isNew = !rows.has(slot.key)
    if (DEV && slot.phase === 'ended') runHooks(rowStore.hooks.notFound, id)
    const row = isNew ? holdRow(slot) : ownState(slot)
    const old = shares && row.confirmed
    if (isNew) {
      rows.set(slot.key, slot)
      ids.push(slot.id)
    }
    if (record) fillSlot(slot, old ? shareEqualParts(old, record) : record, stamp)
    else list.namesRows = true
    // Its record may have been too old to take.
    if (!record || row.confirmed === undefined) loadIfStale(row)
    if (row.request) loading.add(row)
  }
  return ids
}

export function releaseRows(rows: Iterable<Slot>): void {
  for (const slot of rows) releaseSlot(slot)
}

export const joinRowStore = (list: List): Set<List> => useFeature(list.rowStore, listsOver).add(list)
