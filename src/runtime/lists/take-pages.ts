// Puts the rows of pages in the row store, and lets the pages decide about the list's turns.
import { change } from '../cache/change'
import { isDeletion } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { DEV } from '../core/diagnostics'
import { runHooks } from '../core/features'
import type { Slot } from '../core/model'
import { shareEqualParts } from '../core/sharing'
import { releaseSlot } from '../core/slot'
import { fillSlot, ownState } from '../loads/own-state'
import { loadIfStale, refresh } from '../loads/start'
import { slotOfRead } from '../writes/identity'
import { rememberDeleted, restoreDeletion } from './deleted-rows'
import { followRow } from './follow-rows'
import { totalIn, totalOf } from './list'
import type { List } from './list'
import { cursorOf, isWhole } from './pages'
import type { Direction, FetchedPage, Page, Pages } from './pages'
import { isIn, isNewerThan, saveTurn, updateTurn } from './turns'

/** Makes the slot a row of the list's pages. A record that was deleted and freed since is deleted again. */
export function holdRow({ rows }: List, slot: Slot): LoadState {
  const { size } = rows
  if (rows.set(slot.key, slot).size > size) slot.holds++
  const row = ownState(slot)
  restoreDeletion(row)
  return row
}

/** Takes a row of a page out again if it is deleted, or if its unsaved writes turn it. */
export function checkRow(list: List, row: LoadState): void {
  const isGone = isDeletion(row.confirmed) && list.turns.get(row.slot.key)?.saved !== false
  if (isGone) saveTurn(list, row.slot, undefined, false, tick())
  if (row.writes.length) followRow(list, row)
}

/** The rows of new pages that have a turn or may need one, each with the tick at which its page was asked for. */
type Brought = Map<LoadState, number>

/** Puts the page's records in the row store, and holds its rows. It leaves out the ids that the list has. */
export function takePage(list: List, fetched: FetchedPage, brought: Brought): Page {
  const { state, rowStore, rows, turns } = list
  const { rows: items, stamp, next, prev, namesRows, filled } = fetched
  const shares
    = state.slot.store.definition.options.structuralSharing ?? rowStore.definition.options.structuralSharing ?? true
  const ids: unknown[] = []
  for (const [id, record] of items) {
    const slot = slotOfRead(rowStore, id, stamp)
    if (DEV && slot.phase === 'ended') runHooks(rowStore.hooks.notFound, id)
    const { size } = rows
    const row = holdRow(list, slot)
    if (rows.size > size) ids.push(slot.id)
    const old = shares && row.confirmed

    if (record) fillSlot(slot, old ? shareEqualParts(old, record) : record, stamp)
    // The record was too old to take, and a write since may have deleted it.
    if (record && row.confirmed === undefined) change(row, 'invalidate', true)
    if (!record || row.confirmed === undefined) loadIfStale(row)
    // It may have been restored. It stays out until its load has found it.
    if (!record && isDeletion(row.confirmed) && !row.request && stamp.order > Math.max(row.stamp.order, row.editedAt)) {
      refresh(row)
    }
    if (row.request) list.loading.add(row)
    if (row.deletion || row.writes.length || (turns.size && turns.has(slot.key))) brought.set(row, stamp.order)
  }
  return { ids, next, prev, namesRows, filled }
}

/**
 * Gives the list the pages that `build` makes with `takePage`. They decide about the turns that were confirmed before
 * their requests began, the first at `askedAt`. With no direction they are a reload, and replace all that the list had.
 */
export function takePages(
  list: List,
  askedAt: number,
  direction: Direction | undefined,
  build: (brought: Brought) => Pages,
): Pages {
  const { rows, turns } = list
  const oldRows = new Map(direction ? [] : rows)
  const brought: Brought = new Map()
  // The server may have had such a turn when it counted, or not.
  const { length: doubts } = [...turns.values()].filter(turn => isNewerThan(turn, askedAt))
  if (!direction) rows.clear()
  for (const row of list.loading) if (!direction || !row.request) list.loading.delete(row)
  const result = build(brought)
  const [oldTotal, newTotal] = [totalOf(list), totalIn(result.rest)]
  const hasMore = cursorOf(result.pages, 'next') !== undefined
  const hasAll = isWhole(result.pages)

  for (const [key, turn] of [...turns]) {
    const { saved, savedAt, slot, at, hasNoRealId } = turn
    const broughtAt = brought.get(slot.states?.[0] as LoadState)
    const isOlder = saved !== undefined && savedAt <= (broughtAt ?? askedAt)
    // A row that was added at the end may be on a page to come.
    const isLacking = !direction && !broughtAt && !(saved && at === 'end' && hasMore && !hasNoRealId)
    const isDecided = isOlder && (broughtAt || isLacking || (!saved && !rows.has(key)))
    const isUncounted = isLacking && (hasAll || (oldRows.has(key) && !isIn(turn)))
    const isCounted = !!broughtAt || (!isUncounted && (isOlder ? saved : turn.isCounted))
    if (isDecided && !saved && !broughtAt && !list.where) rememberDeleted(list, key)
    updateTurn(list, turn, { isCounted, saved: isDecided ? undefined : saved })
  }
  // What forgotten turns had added is in the new total.
  list.added = 0
  for (const turn of turns.values()) list.added += +isIn(turn)! - +turn.isCounted
  // A single page that is the whole list shows whom it has counted. Otherwise, as far as the doubts go, the total that
  // we had is the surer one.
  if (!(hasAll && result.pages.length === 1) && oldTotal !== undefined && newTotal !== undefined) {
    list.added += Math.max(Math.min(oldTotal - newTotal - list.added, doubts), -doubts)
  }
  for (const row of brought.keys()) checkRow(list, row)
  oldRows.forEach(slot => releaseSlot(slot))

  if (direction !== 'previous') list.pagedAt = askedAt
  list.arrivedAt = tick()
  list.trim?.(result, direction ?? 'next')
  list.order?.notePages(result)
  return result
}
