// Which rows a list marks, and what a mark means for its ids and its total.
import { isData, isDeletion } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { releaseSlot } from '../core/slot'
import { announceRows, isFetching, pagesOf } from './list'
import type { List, Mark } from './list'
import { hasEdge, isComplete, totalIn } from './pages'
import type { Pages } from './pages'

/** The row's record with its unsaved writes, or its `Deletion`. */
export const shownValue = (row: LoadState): unknown => row.deletion ?? row.data

/** Whether a change between these values can take a row into the list, out of it, or to another place. */
export function isMove({ where, order }: List, before: unknown, after: unknown): boolean {
  if (before === after || after === undefined) return false
  if (isDeletion(before) || isDeletion(after)) return isDeletion(before) !== isDeletion(after)
  if (before === undefined) return !!(where ?? order)
  return (!!where && +where(before)! + +where(after)! === 1) || !!order?.differs(before, after)
}

/** The row's mark, made if it has none. `before` is the row's value as the pages knew it, if we did. */
export function markOf(list: List, row: LoadState, before: unknown): Mark {
  const { marks, rows, where } = list
  const { key } = row.slot
  let mark = marks.get(key)
  if (!mark) {
    const wasIn = isData(before) ? where?.(before) : isDeletion(before) ? false : undefined
    const isCounted = rows.has(key) || (!isComplete(pagesOf(list)) && wasIn)
    marks.set(key, mark = {
      row,
      madeAt: tick(),
      changedAt: 0,
      counted: isCounted === undefined ? undefined : +isCounted,
      ignoresWhere: rows.has(key) && isData(before) && wasIn === false,
      isPushed: !isData(before) && !row.writes.length,
    })
    row.slot.holds++
  }
  else if (mark.row !== row) {
    row.slot.holds++
    releaseSlot(mark.row.slot)
    mark.row = row
  }
  return mark
}

export function removeMark({ marks }: List, { row: { slot } }: Mark): void {
  if (marks.delete(slot.key)) releaseSlot(slot)
}

/** Whether the marked row is one of the list's, within its pages or beyond them. */
export function belongs(list: List, mark: Mark, value: unknown = shownValue(mark.row)): boolean {
  if (isDeletion(value)) return false
  return (isData(value) ? mark.ignoresWhere || list.where?.(value) : undefined) ?? list.rows.has(mark.row.slot.key)
}

/** A record that is pushed while a create is at the server waits for that answer, which may give it the same id. */
function mayBeEcho({ creates }: List, { isPushed, madeAt }: Mark): boolean {
  return isPushed && [...creates].some(({ sentAt }) => sentAt && sentAt.order < madeAt)
}

/** Whether the list can tell where a row goes that its pages lack. */
export function hasPlace(list: List, { row, at }: Mark): boolean {
  if (list.order) return list.order.isWithin(row.data, !!at)
  return at ? !hasEdge(pagesOf(list), at) : isComplete(pagesOf(list))
}

export function isShown(list: List, mark: Mark): boolean {
  if (!belongs(list, mark)) return false
  return list.rows.has(mark.row.slot.key) || mark.isCreated || (hasPlace(list, mark) && !mayBeEcho(list, mark))
}

/** The marks of the rows that the list shows, and that no page has. */
export const addedRows = (list: List): Mark[] =>
  [...list.marks.values()].filter(mark => !list.rows.has(mark.row.slot.key) && isShown(list, mark))

/** By how much the mark moves the total. */
export const addedBy = (list: List, mark: Mark): number =>
  mark.counted === undefined || mayBeEcho(list, mark) ? 0 : +belongs(list, mark) - mark.counted

export function totalOf(list: List, all: Pages = pagesOf(list)): number | undefined {
  const total = totalIn(all)
  if (total === undefined) return
  return [...list.marks.values()].reduce((sum, mark) => sum + addedBy(list, mark), total + list.added)
}

/** A list keeps nothing for a row that it does not show, unless a page has it, or a page or an answer is awaited. */
export function dropIfNeedless(list: List, mark: Mark): void {
  if (mark.row.writes.length || list.marks.get(mark.row.slot.key) !== mark) return
  if (mark.changedAt) {
    const isInSight = list.rows.has(mark.row.slot.key) || (pagesOf(list).pages.length && isShown(list, mark))
    if (isInSight || isFetching(list) || mayBeEcho(list, mark)) return
    list.added += addedBy(list, mark)
  }
  removeMark(list, mark)
}

export function dropNeedlessMarks(list: List): void {
  if (!list.marks.size) return
  for (const mark of list.marks.values()) dropIfNeedless(list, mark)
  announceRows(list)
}
