// What a list's loader answers, and what the list keeps of it.
import { DEV, fail, warnOnce } from '../core/diagnostics'
import { encodeId, isObject, keyOf } from '../core/ids'
import type { Definition, Store } from '../core/model'
import type { Stamp } from '../data/state'

/** A list's data in the cache and in the payload. Its rows are in the row store. */
export interface ListValue {
  /** The ids of each page. An id is only in the first page that brought it. */
  pages: unknown[][]
  /** The `next` of each page. There is one for the last page only if the list goes on. */
  cursors: unknown[]
  /** What the last page had besides `items` and `next`. */
  rest: object
}

/** A page as it arrived. */
export interface Page {
  /** A row that the page has only named has no record. */
  rows: [id: unknown, record?: object][]
  next: unknown
  rest: object
  /** The start of its request. */
  stamp: Stamp
}

export const EMPTY_LIST: ListValue = { pages: [], cursors: [], rest: {} }

export const hasNextPage = ({ pages, cursors }: ListValue): boolean =>
  pages.length > 0 && cursors.length === pages.length

export function idOfRecord(record: unknown, definition: Definition): unknown {
  const { key = 'id' } = definition.options
  return (isObject(record) ? record[key] : undefined) ?? fail('bad-row', definition, key)
}

export function readPage(answer: unknown, stamp: Stamp, definition: Definition): Page {
  const { items, next, ...rest } = Array.isArray(answer) ? { items: answer } : Object(answer)
  if (!Array.isArray(items)) fail('bad-page', definition)
  // An array is an id of several parts.
  const toRow = (item: unknown): Page['rows'][number] =>
    isObject(item) && !Array.isArray(item)
      ? [idOfRecord(item, definition), item]
      : [item ?? idOfRecord(item, definition)]
  return { rows: items.map(toRow), next, rest, stamp }
}

/** The cursors with a page's `next`. That ends the list if it is absent, or if the list has had it already. */
export function withCursor(cursors: unknown[], next: unknown, store: Store): unknown[] {
  if (next === null || next === undefined) return cursors
  const key = keyOf(next)
  if (!cursors.some(cursor => keyOf(cursor) === key)) return [...cursors, next]
  if (DEV) warnOnce('repeated-cursor', store, encodeId(next))
  return cursors
}
