// The one rule for who is in a list. A row joins when it is inserted or `where` turns true for it, and leaves when it
// is deleted or `where` turns false. Only such a turn counts: otherwise the list's pages are right.
import { isData, isDeletion, isSaving } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import type { Slot } from '../core/model'
import { releaseSlot } from '../core/slot'
import { announceRows, pagesOf } from './list'
import type { List, Turn } from './list'
import { isWhole } from './pages'

export const isIn = (turn: Turn | undefined): boolean | undefined => turn?.unsaved ?? turn?.saved

/** Whether the list has a place for the row, in a page or where it once joined, or had one until it was deleted. */
export const hasPlace = ({ rows, turns, deleted }: List, key: unknown): boolean =>
  rows.has(key) || !!turns.get(key)?.joinedAt || deleted.has(key)

const addedBy = (turn: Turn): number => +(isIn(turn) ?? turn.isCounted) - +turn.isCounted

/** Whether a row joins, leaves or does neither when its value changes. A first load does neither. */
export function turnBetween(list: List, key: unknown, before: unknown, after: unknown): boolean | undefined {
  const { where, order } = list
  if (before === after || after === undefined) return
  if (isDeletion(after)) return hasPlace(list, key) || (isData(before) && where?.(before)) ? false : undefined
  if (before === undefined) return
  const is = where ? where(after) : hasPlace(list, key) || undefined
  if (isDeletion(before)) return is || undefined
  const was = where ? where(before) : is
  // A row that moves within the order may have come from beyond the loaded pages.
  return was !== undefined && (was !== is || (is && order?.differs(before, after))) ? is : undefined
}

/** The row's turn, made if it has none. `before` is the row's value as the last page knew it. */
export function turnOf(list: List, slot: Slot, before: unknown): Turn {
  const { turns, rows, where } = list
  let turn = turns.get(slot.key)
  if (!turn) {
    const isCounted = rows.has(slot.key) || (isData(before) && !!where?.(before) && !isWhole(pagesOf(list).pages))
    turns.set(slot.key, turn = { slot, savedAt: 0, at: 'start', isCounted })
  }
  return turn
}

/** The only place where a turn changes. One that says nothing any more is forgotten. */
export function updateTurn(list: List, turn: Turn, fields: Partial<Turn>): void {
  const { slot: held } = turn
  const [wasIn, wasAdded] = [isIn(turn), addedBy(turn)]
  Object.assign(turn, fields)
  list.added += addedBy(turn) - wasAdded
  list.turns.delete(held.key)
  if (isIn(turn) !== undefined) list.turns.set(turn.slot.key, turn)
  if (isIn(turn)) {
    turn.slot.holds++
    turn.joinedAt ??= tick()
  }
  else {
    turn.hasLeft = true
  }
  list.joined[isIn(turn) ? 'add' : 'delete'](turn)
  if (wasIn) releaseSlot(held)
  if (isIn(turn) !== wasIn || addedBy(turn) !== wasAdded || turn.slot !== held) announceRows(list)
}

export function dropTurn(list: List, turn: Turn): void {
  updateTurn(list, turn, { saved: undefined, unsaved: undefined })
}

/** The row's confirmed value, and then its value after each unsaved write. */
export function layersOf(row: LoadState): unknown[] {
  const layers = [row.confirmed]
  const { writes, deletion, data } = row
  for (const write of writes.slice(0, -1)) layers.push(write.applyTo(layers.at(-1), row))
  if (writes.length) layers.push(deletion ?? data)
  return layers
}

/** Works out what the row's unsaved writes do to the list. It needs no history, so a list can open in mid-write. */
export function followWrites(list: List, row: LoadState, layers: unknown[] = layersOf(row)): void {
  const { slot } = row
  const turn = list.turns.get(slot.key)
  let unsaved: boolean | undefined
  let hasLeft = turn?.hasLeft
  row.writes.forEach((write, index) => {
    unsaved = write === turn?.insert || (turnBetween(list, slot.key, layers[index], layers[index + 1]) ?? unsaved)
    hasLeft ||= unsaved === false
  })
  if (unsaved !== turn?.unsaved) updateTurn(list, turnOf(list, slot, row.confirmed), { slot, unsaved, hasLeft })
}

/**
 * For a record that `setData` brings, where we had none: whether it joins or leaves. Nothing tells where it was, so
 * it only does so where the pages must be wrong or may be older.
 */
export function turnOfPush(list: List, key: unknown, record: unknown): boolean | undefined {
  const is = list.where?.(record)
  if (list.state.request || list.extension) return is
  return is !== list.rows.has(key) && (!is || list.order || isWhole(pagesOf(list).pages)) ? is : undefined
}

/** Notes a turn that the server has confirmed, at this tick. */
export function saveTurn(list: List, slot: Slot, before: unknown, saved: boolean | undefined, savedAt: number): void {
  if (saved !== undefined) updateTurn(list, turnOf(list, slot, before), { slot, saved, savedAt })
}

/** Whether a request that began at this tick may have missed the turn. */
export const isNewerThan = ({ slot, saved, savedAt, unsaved }: Turn, since: number): boolean =>
  (saved !== undefined && savedAt > since) || (unsaved !== undefined && !!slot.states?.some(isSaving))

/** The rows that have left the loaded pages, or moved in them, since this tick. An offset is off by that many. */
export function departures({ turns, rows }: List, since: number): Turn[] {
  return [...turns.values()].filter(turn =>
    (rows.has(turn.slot.key) || (turn.joinedAt && (turn.isCounted || turn.hasLeft))) && isNewerThan(turn, since))
}
