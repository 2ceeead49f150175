// Puts the rows of pages in the row store, and forgets the marks that those pages have overtaken.
import { cache } from '../cache/cache'
import { change } from '../cache/change'
import { isData, isDeletion } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { DEV } from '../core/diagnostics'
import { runHooks, useFeature } from '../core/features'
import type { Slot } from '../core/model'
import { shareEqualParts } from '../core/sharing'
import { EVERY_KEY, releaseSlot } from '../core/slot'
import { fillSlot, ownState, restoreDeletion } from '../loads/own-state'
import { loadIfStale, refresh } from '../loads/start'
import { slotOfRead } from '../writes/identity'
import { followRow } from './follow-rows'
import { pagesOf } from './list'
import type { List } from './list'
import { belongs, isMove, markOf, removeMark, totalOf } from './marks'
import { hasBlindTotal, isComplete } from './pages'
import type { Direction, FetchedPage, Page, Pages } from './pages'

/** Marks a row that a page has, if it has moved from the record that the page gave, or is deleted, or being written. */
export function checkRow(list: List, row: LoadState, listed?: object): void {
  if (listed ? isMove(list, listed, row.confirmed) : isDeletion(row.confirmed)) {
    markOf(list, row, listed).changedAt = tick()
  }
  if (row.writes.length) followRow(list, row, row.confirmed)
}

/** The rows of new pages that have a mark or may need one, each with the start of its page's request and its record. */
type Brought = Map<LoadState, [askedAt: number, record?: object]>

/** Puts the page's records in the row store, and adds its rows to `rows`. It leaves out the ids that are there. */
function takePage(list: List, fetched: FetchedPage, rows: Map<unknown, Slot>, brought: Brought): Page {
  const { state, rowStore, marks } = list
  const { rows: items, stamp, rest: _rest, ...page } = fetched
  const shares
    = state.slot.store.definition.options.structuralSharing ?? rowStore.definition.options.structuralSharing ?? true
  const ids: unknown[] = []
  for (const [id, record] of items) {
    const slot = slotOfRead(rowStore, id, stamp)
    if (DEV && slot.phase === 'ended') runHooks(rowStore.hooks.notFound, id)
    const isNew = !rows.has(slot.key)
    if (isNew) slot.holds++
    const row = ownState(slot)
    restoreDeletion(row)
    const old = shares && row.confirmed

    if (record) fillSlot(slot, old ? shareEqualParts(old, record) : record, stamp)
    if (isNew) ids.push(slot.id)
    if (isNew) rows.set(slot.key, slot)
    // The record was too old to take, and a write since may have deleted it.
    if (record && row.confirmed === undefined) change(row, 'invalidate', true)
    if (!record || row.confirmed === undefined) loadIfStale(row)
    // It may have been restored. It stays out until its load has found it.
    if (!record && isDeletion(row.confirmed) && !row.request && stamp.order > Math.max(row.stamp.order, row.editedAt)) {
      refresh(row)
    }
    if (row.request) list.loading.add(row)
    if (row.stamp !== stamp || row.writes.length || (marks.size && marks.has(slot.key))) {
      brought.set(row, [stamp.order, record])
    }
  }
  return { ...page, ids }
}

/** Several pages that were fetched to add one, since an offset had shifted, count as that one. */
function addPage({ pages, anchor }: Pages, parts: Page[], direction: Direction): Omit<Pages, 'rest'> {
  const ends = { start: parts[0]!.ends?.start, end: parts.at(-1)!.ends?.end }
  const page = { ...parts.at(-1), ids: parts.flatMap(part => part.ids), ends }
  const [index, ...address] = anchor ?? [0]
  return direction === 'next'
    ? { pages: [...pages, page], anchor }
    : { pages: [page, ...pages], anchor: [index + 1, ...address] }
}

export interface Arrival {
  fetched: FetchedPage[]
  /** The tick at which the first of their requests began, and the list's `departures` then. */
  askedAt: number
  departures: number
  /** The end that they are added at. With none they are a reload, and replace all that the list had. */
  direction?: Direction
  anchor?: Pages['anchor']
}

/** Returns the list's new data, and whether a change has overlapped the requests that they may or may not include. */
export function takePages(list: List, arrival: Arrival): [pages: Pages, isInDoubt: boolean] {
  const { fetched, askedAt, direction, anchor } = arrival
  const { marks, rows: oldRows } = list
  const shownTotal = totalOf(list)
  const departures = list.departures - arrival.departures
  const rows = direction ? oldRows : new Map<unknown, Slot>()
  const brought: Brought = new Map()
  for (const row of list.loading) if (!direction || !row.request) list.loading.delete(row)
  const parts = fetched.map(page => takePage(list, page, rows, brought))
  const { rest } = fetched.at(-1)!
  const all = { ...direction ? addPage(pagesOf(list), parts, direction) : { pages: parts, anchor }, rest }
  const { changes } = useFeature(list.rowStore, cache)
  for (const [key, slot] of direction ? [] : oldRows) {
    // It was pushed since, so the pages may have been read while it was elsewhere.
    const row = !rows.has(key) && changes.lastEdit(key) > askedAt && ownState(slot)
    if (row && isData(row.confirmed) && list.where?.(row.confirmed)) markOf(list, row, row.confirmed).changedAt = tick()
  }
  list.rows = rows

  let mayHaveMiscounted = false
  for (const mark of [...marks.values()]) {
    const { row, changedAt } = mark
    const [broughtAt] = brought.get(row) ?? []
    const isOlder = changedAt <= (broughtAt ?? askedAt)
    const hasLeft = !direction && (isComplete(all) || (oldRows.has(row.slot.key) && !belongs(list, mark)))
    if (broughtAt || hasLeft) mark.counted = broughtAt ? 1 : 0
    else if (isOlder) mark.counted = +belongs(list, mark, row.confirmed)
    // Only the page that came with the total tells whether that has counted a row which changed meanwhile.
    const isCertain = changedAt <= askedAt || (fetched.length === 1 && (broughtAt || isComplete(all)))
    mayHaveMiscounted ||= !isCertain && mark.counted !== undefined
    if (isOlder && (broughtAt || !direction)) mark.changedAt = 0
    if (!mark.changedAt && !row.writes.length) removeMark(list, mark)
  }
  for (const [row, [, record]] of brought) checkRow(list, row, record)
  if (!direction) oldRows.forEach(slot => releaseSlot(slot))

  list.added = 0
  // The page may have counted a change or not, so the total stays as it shows until the reload that follows.
  const isCounting = mayHaveMiscounted || [...marks.values()].some(({ row }) => row.writes.some(write => write.sentAt))
  if (isCounting && shownTotal !== undefined && hasBlindTotal(all)) list.added = shownTotal - totalOf(list, all)!
  if (direction !== 'previous') list.departures = departures
  list.arrivedAt = tick()
  list.limit?.trim(all, direction ?? 'next')
  list.order?.reset()
  // A cursor may be an offset, and then a page has skipped as many rows as had left before it.
  const mayHaveSkipped = departures > 0 && (direction === 'next' || fetched.length > 1)
  // One more reload costs less than a load for each row.
  const areRowsOutdated = changes.lastChange(EVERY_KEY) > askedAt && askedAt > 1
  return [all, mayHaveSkipped || areRowsOutdated || (mayHaveMiscounted && hasBlindTotal(all))]
}
