// Tells the lists over a row store what happens to its rows.
import { change } from '../cache/change'
import type { Change } from '../cache/change'
import { isData, isDeletion } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { addHooks, useFeature } from '../core/features'
import { keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY, releaseSlot, slotFor } from '../core/slot'
import { OWN_LOAD, ownState, restoreDeletion } from '../loads/own-state'
import { invalidate, reloadIfShown } from '../loads/start'
import { whenSettled } from '../loads/waiting'
import type { Outcome } from '../writes/answers'
import type { Write } from '../writes/write'
import { freeDeletedRows } from './deleted-rows'
import { announceRows, isFetching, pagesOf } from './list'
import type { List, Mark } from './list'
import {
  belongs, dropIfNeedless, dropNeedlessMarks, isMove, isShown, markOf, removeMark, shownValue,
} from './marks'
import { hasBlindTotal, hasEdge, isComplete, isNumbered } from './pages'

/** The causes of a change that a request has only read. */
const READS = ['load', 'failure', 'fill', 'payload']

/**
 * While a row of the list is being created, a page could have it under its real id, and the list would show it twice.
 * So a list that has pages starts no load until then.
 */
export function pauseForCreates(list: List): void {
  const { state } = list
  const handler = list.creates.size && state.confirmed !== undefined ? undefined : list.handler
  if (handler === state.handler) return
  state.handler = handler
  reloadIfShown(state)
}

function followCreate(list: List, write: Write | undefined, mark: Mark): void {
  if (!write?.options.creates) return
  const isPending = !write.isKept && write.states[0]!.writes.includes(write)
  if (isPending && belongs(list, mark)) list.creates.add(write)
  // Not before the row has its real id, which may be that of a pushed one.
  else if (!isPending && list.creates.delete(write)) queueMicrotask(() => dropNeedlessMarks(list))
  pauseForCreates(list)
}

/**
 * Marks the row if its change from `old`, or its unsaved writes, can move it in the list. `readAt` is the start of
 * the request, if the change was only read.
 */
export function followRow(list: List, row: LoadState, old: unknown, readAt?: number): Mark | undefined {
  const { rows, marks, where, order } = list
  const { slot: { key }, confirmed, writes } = row
  const all = pagesOf(list)
  const isListed = rows.has(key)
  const hasMoved = isMove(list, old, confirmed)
  const mayHaveBeenIn = isListed || marks.get(key)?.changedAt || hasEdge(all, 'start')
  if (hasMoved && mayHaveBeenIn && !isDeletion(old) && (old === undefined || where?.(old) !== false)) list.departures++

  // A page on its way may have a row that we did not know.
  const mayBeIn = (value: unknown): unknown =>
    isData(value) ? where?.(value) : value === undefined && where && isData(confirmed) && isFetching(list)
  const isMarked = marks.has(key) || ((hasMoved || isMove(list, confirmed, shownValue(row)))
    && (isListed || [old, confirmed, shownValue(row)].some(mayBeIn)))
  if (!isMarked) return

  const mark = markOf(list, row, old)
  if (writes.length) mark.at ??= 'start'
  if (hasMoved) {
    mark.changedAt = Math.max(mark.changedAt, readAt ?? tick())
    // A read does not move the total, which may have counted the row already.
    if (readAt && !writes.length && !isComplete(all) && mark.counted !== undefined) {
      mark.counted += +belongs(list, mark) - +belongs(list, mark, old)
    }
    // A row of the pages has gone beyond them, so others may lie in between.
    const isBeyond = isListed && order && belongs(list, mark, confirmed) && !order.isWithin(confirmed, true)
    if ((isBeyond || list.limit?.isExceeded()) && !(list.state.request && (readAt || !isBeyond))) invalidate(list.state)
  }
  if (mark.ignoresWhere && isData(confirmed) && where?.(confirmed)) mark.ignoresWhere = false
  followCreate(list, writes[0] as Write | undefined, mark)
  return mark
}

/** After a write that the server has saved, or may have: whether only the server can tell what the list is now. */
function isInDoubt(list: List, row: LoadState, mark: Mark | undefined, before: Change): boolean {
  const { write, value, newId, mayBeDeleted } = before.value as Outcome & { write: Write }
  const all = pagesOf(list)
  const isListed = list.rows.has(row.slot.key)
  // The record may have an id that we were not told.
  if (mayBeDeleted && write.options.mayChangeId && newId === undefined) return isListed || !!mark
  if (row.confirmed === undefined) return !!(list.where ?? list.order)
  // Without `where`, nothing tells which lists a restored record is in.
  if (!mark) return !list.where && isDeletion(before.confirmed) && isData(row.confirmed) && !write.options.creates
  if (value === undefined) return hasBlindTotal(all)
  return !isListed && belongs(list, mark) && (mark.counted === undefined || (isNumbered(all) && !isShown(list, mark)))
}

/** Whether the pages lack a record that belongs among them, so that they or our earlier record were out of date. */
function isMissed(list: List, { slot, confirmed }: LoadState): boolean {
  const all = pagesOf(list)
  return !list.rows.has(slot.key) && all.pages.length > 0 && isData(confirmed) && !!list.where?.(confirmed)
    && (list.order?.isWithin(confirmed, false) ?? isComplete(all))
}

function noteChange(list: List, row: LoadState, before: Change): void {
  const { cause, stamp } = before
  const { slot, confirmed } = row
  // A deletion that is put back, or that a new row starts from, is no news.
  const old = isDeletion(confirmed) && (cause === 'seed' || cause === 'assign') ? confirmed : before.confirmed
  const isRead = READS.includes(cause)
  const mark = followRow(list, row, old, isRead ? stamp!.order : undefined)
  if (!mark && !isRead && cause !== 'seed' && old !== confirmed && isMissed(list, row)) invalidate(list.state)
  const { value, isUnconfirmed } = (cause === 'writeEnd' && before.value) as Outcome
  if (value !== undefined || isUnconfirmed) {
    if (mark) mark.changedAt = tick()
    if (isInDoubt(list, row, mark, before)) {
      invalidate(list.state)
    }
    else if (mark && isUnconfirmed) {
      // Nobody may be showing the row, yet the list depends on its load.
      slot.holds++
      Promise.resolve().then(() => whenSettled([row])).then(() => releaseSlot(slot))
    }
  }
  if (!mark) return
  // Pages that were read during the write may have it or lack it, in their offsets and in their total.
  const all = pagesOf(list)
  const hasOverlapped = cause === 'writeEnd' && stamp?.order as number < list.arrivedAt
  if (hasOverlapped && (all.pages.length > 1 || hasBlindTotal(all))) invalidate(list.state)
  followCreate(list, before.writes[0] as Write | undefined, mark)
  dropIfNeedless(list, mark)
  announceRows(list)
}

/** Gives the list's pages the ids that their rows have now. Of two rows that have become one, the first stays. */
export function renameRows(list: List): void {
  const { rowStore } = list
  const all = pagesOf(list)
  const seen = new Set<unknown>()
  const pages = all.pages.map((page) => {
    const slots = page.ids.map(id => rowStore.formerKeys!.get(keyOf(id)) ?? slotFor(rowStore, id))
    const kept = slots.filter(({ key }) => !seen.has(key) && seen.add(key))
    const isSame = page.ids.every((id, index) => keyOf(id) === kept[index]?.key)
    return isSame ? page : { ...page, ids: kept.map(({ id }) => id) }
  })
  if (pages.every((page, index) => page === all.pages[index])) return
  list.order?.reset()
  change(list.state, 'assign', { data: { ...all, pages } })
}

function moveRow(list: List, old: Slot, slot: Slot): void {
  const { rows, marks } = list
  const [from, to] = [ownState(old), ownState(slot)]
  const [mark, echo] = [marks.get(old.key), marks.get(slot.key)]
  const isListed = rows.delete(old.key)
  if (echo) removeMark(list, echo)
  if (mark) {
    marks.delete(old.key)
    marks.set(slot.key, mark)
    markOf(list, to, undefined)
    if (rows.has(slot.key)) mark.counted = 1
  }
  if (isListed) {
    if (!rows.has(slot.key)) slot.holds++
    rows.set(slot.key, slot)
    releaseSlot(old)
    renameRows(list)
  }
  if (followRow(list, to, from.confirmed) ?? echo) announceRows(list)
}

/** The live lists over a row store. */
export function listsOver(rowStore: Store): Set<List> {
  const lists = new Set<List>()
  useFeature(rowStore, freeDeletedRows)
  addHooks(rowStore, {
    changed(row, before) {
      const { cause, confirmed, writes } = before
      if ((row.confirmed === confirmed && row.writes === writes) || row.key !== OWN_LOAD || cause === 'rename') return
      // The write may undo a delete. The lists then hear of both changes at once.
      if (cause === 'writeStart' && restoreDeletion(row)) return
      // A first load marks nothing, so a page is trusted over `where`. Most changes are such.
      const isFirst = confirmed === undefined && READS.includes(cause) && !row.deletion && !row.writes.length
      for (const list of lists) {
        if (!isFirst) noteChange(list, row, before)
        if (list.order && confirmed === undefined && list.rows.has(row.slot.key)) {
          list.order.reset()
          announceRows(list)
        }
      }
    },
    moved: (from, to) => lists.forEach(list => moveRow(list, from, to)),
    // A list that loses a row's data to `remove` or `clear` loads again.
    removed(key) {
      for (const { rows, marks, state } of lists) {
        if (key === EVERY_KEY || rows.has(key) || marks.has(key)) invalidate(state)
      }
    },
  })
  return lists
}
