// Tells the lists over a row store what happens to its rows.
import { change } from '../cache/change'
import type { Change, WriteOutcome } from '../cache/change'
import { createDeletion } from '../cache/errors'
import { isData, isDeletion, isStale } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { addHooks, useFeature } from '../core/features'
import { keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY, releaseSlot, slotFor } from '../core/slot'
import { OWN_LOAD, ownState } from '../loads/own-state'
import { invalidate, loadIfStale, reloadIfShown } from '../loads/start'
import { queueOf } from '../writes/write'
import type { Write } from '../writes/write'
import { freeDeletedRows, restoreDeletion } from './deleted-rows'
import { announceRows, valueOf } from './list'
import type { List } from './list'
import {
  dropTurn, followWrites, hasPlace, isIn, layersOf, saveTurn, turnBetween, turnOfPush, updateTurn,
} from './turns'

/**
 * While a row of the list is being created, a page could have it under its real id, and the list would show it twice.
 * So a list that has pages starts no load until then.
 */
export function pauseForCreates(list: List): void {
  const { state } = list
  const handler = list.creates.size && state.confirmed !== undefined ? undefined : list.handler
  if (handler === state.handler) return
  change(state, 'handler', handler)
  reloadIfShown(state)
}

/** Call it when the row's unsaved writes may have changed. */
export function followRow(list: List, row: LoadState, layers?: unknown[]): void {
  followWrites(list, row, layers)
  const [first] = queueOf(row)
  if (first?.options.creates && !first.isKept && list.turns.has(row.slot.key)) list.creates.add(first)
  for (const write of list.creates) {
    if (write.isKept || !write.states[0]!.writes.includes(write)) list.creates.delete(write)
  }
  pauseForCreates(list)
}

/** A write that turned the row has ended, and the server has not said how the row is now. */
function settleDoubt(list: List, row: LoadState, before: Change): void {
  const { slot, confirmed, handler } = row
  const turn = list.turns.get(slot.key)
  if (handler && isData(confirmed) && (before.value as WriteOutcome).write !== turn?.insert) {
    // A page may have seen the write. Until the row has loaded, it stays in the lists that it shows in.
    const wasDeleted = before.data === undefined
    const saved = wasDeleted ? turnBetween(list, slot.key, createDeletion(slot), confirmed) : list.where?.(confirmed)
    saveTurn(list, slot, confirmed, saved, Infinity)
    // Nobody may be showing it, yet the list depends on it.
    queueMicrotask(() => loadIfStale(row))
  }
  else {
    if (turn?.saved) turn.hasNoRealId = true
    invalidate(list.state)
  }
}

function noteChange(list: List, row: LoadState, before: Change, layers: unknown[]): void {
  const { slot, confirmed } = row
  const turn = list.turns.get(slot.key)
  const wasTurned = turn?.unsaved !== undefined
  const outcome = before.cause === 'writeEnd' ? before.value as WriteOutcome : undefined

  const isInserted = outcome?.value !== undefined && outcome.write === turn?.insert && !isDeletion(confirmed)
  const isPushed = before.cause === 'setData' && before.confirmed === undefined && isData(confirmed)
  const saved = isInserted
    || (isPushed ? turnOfPush(list, slot.key, confirmed) : turnBetween(list, slot.key, before.confirmed, confirmed))
  // What a request has read is as old as that request.
  const isRead = before.cause === 'load' || before.cause === 'fill'
  saveTurn(list, slot, isPushed ? confirmed : before.confirmed, saved, isRead ? before.stamp!.order : tick())
  if (turn?.savedAt === Infinity && !isStale(row)) turn.savedAt = row.checkedAt
  if (wasTurned && outcome?.isUnconfirmed) settleDoubt(list, row, before)
  // The record may have another id now, which only a page can tell.
  const mayBeRenamed = outcome?.isUnconfirmed && (outcome.write as Write).options.mayChangeId
  if (mayBeRenamed && hasPlace(list, slot.key)) invalidate(list.state)

  if (layers.length > 1 || before.writes.length) followRow(list, row, layers)
}

/** Gives the list's pages the ids that their rows have now. Of two rows that have become one, the first stays. */
export function renameRows(list: List): void {
  const { rowStore } = list
  const value = valueOf(list)
  const seen = new Set<unknown>()
  const pages = value.pages.map((ids) => {
    const slots = ids.map(id => rowStore.formerKeys!.get(keyOf(id)) ?? slotFor(rowStore, id))
    const kept = slots.filter(({ key }) => !seen.has(key) && seen.add(key))
    return ids.every((id, index) => keyOf(id) === kept[index]?.key) ? ids : kept.map(slot => slot.id)
  })
  if (pages.every((ids, index) => ids === value.pages[index])) return
  change(list.state, 'assign', { data: { ...value, pages } })
}

function moveRow(list: List, old: Slot, slot: Slot): void {
  const { rows, turns } = list
  const [from, to] = [ownState(old), ownState(slot)]
  const isInPages = rows.delete(old.key)
  const turn = turns.get(old.key)
  if (isInPages && !rows.has(slot.key)) {
    rows.set(slot.key, slot)
    slot.holds++
  }
  if (turn) {
    // A push may have inserted the row under its new id already.
    if (turns.has(slot.key)) dropTurn(list, turns.get(slot.key)!)
    updateTurn(list, turn, { slot, isCounted: turn.isCounted || rows.has(slot.key) })
  }
  saveTurn(list, slot, from.confirmed, turnBetween(list, slot.key, from.confirmed, to.confirmed), tick())
  followRow(list, to)
  if (!isInPages) return
  releaseSlot(old)
  renameRows(list)
}

/** The live lists over a row store. */
export function listsOver(rowStore: Store): Set<List> {
  const lists = new Set<List>()
  useFeature(rowStore, freeDeletedRows)
  addHooks(rowStore, {
    changed(row, before) {
      const isSame = row.confirmed === before.confirmed && row.writes === before.writes
        && (row.request || !before.request)
      if (isSame || row.key !== OWN_LOAD) return
      // The write may undo a delete. The lists then hear of both changes at once.
      if (before.cause === 'writeStart' && restoreDeletion(row)) return
      // Most changes are first loads, which turn nothing.
      const isFirst = before.confirmed === undefined && before.cause !== 'setData' && !row.deletion
        && !row.writes.length && !before.writes.length
      const layers = isFirst ? undefined : layersOf(row)
      for (const list of lists) {
        if (layers) noteChange(list, row, before, layers)
        if (list.order && hasPlace(list, row.slot.key) && list.order.differs(before.data, row.data)) announceRows(list)
      }
    },
    moved: (from, to) => lists.forEach(list => moveRow(list, from, to)),
    // A list that loses a row's data to `remove` or `clear` loads again.
    removed(key) {
      for (const { rows, turns, state } of lists) {
        if (key === EVERY_KEY || rows.has(key) || isIn(turns.get(key))) invalidate(state)
      }
    },
    ended({ key }) {
      for (const list of lists) {
        const turn = list.turns.get(key)
        if (!turn) continue
        // A page has the row, or the next page's offset depends on it, or a page may be about to bring it.
        const isNeeded = list.rows.has(key) || (turn.joinedAt ?? Infinity) < list.arrivedAt
        if (!isIn(turn) && (isNeeded || list.state.request || list.extension)) continue
        // The total stays as it is.
        const { added } = list
        dropTurn(list, turn)
        list.added = added
      }
    },
  })
  return lists
}
