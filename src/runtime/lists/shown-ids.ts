// A list shows the ids of its pages, without the deleted rows and with the inserted ones.
import { useFeature } from '../core/features'
import { slotFor } from '../core/slot'
import { cache } from '../data/cache'
import { knownState } from '../data/own-state'
import type { Inserted } from './inserts'
import type { ListValue } from './pages'
import type { List } from './rows'

export function withoutDeleted({ rowStore }: List, ids: unknown[]): unknown[] {
  if (!useFeature(rowStore, cache).hasDeleted) return ids
  return ids.filter(id => !knownState(slotFor(rowStore, id))?.deletion)
}

/** The rows that were inserted at one end, and that no page has. The newest is the outermost. */
export function insertedIds({ inserted, rows }: List, end: Inserted['at']): unknown[] {
  const ids = inserted.value.filter(row => row.at === end && !rows.has(row.slot.key)).map(row => row.slot.id)
  return end === 'start' ? ids.reverse() : ids
}

/** For the payload: pages with just the rows that the list shows, as the browser knows of no insert or deletion. */
export function asRendered(list: List, value: ListValue): ListValue {
  const [first, last] = [insertedIds(list, 'start'), insertedIds(list, 'end')]
  const pages = value.pages.map((page, index, { length }) =>
    withoutDeleted(list, (index ? [] : first).concat(page, index === length - 1 ? last : [])))
  return { ...value, pages }
}
