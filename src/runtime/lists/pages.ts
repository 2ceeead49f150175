// What a list's loader answers, and what the list keeps of it.
import type { Stamp } from '../cache/state'
import { fail } from '../core/diagnostics'
import { isObject, keyOf } from '../core/ids'
import type { Definition } from '../core/model'

export type Direction = 'next' | 'previous'

export type End = 'start' | 'end'

/** How to ask for a page. The page that a list opens with has no cursor. */
export type Address = [cursor?: unknown, direction?: Direction]

/** What a list keeps of a page. Its rows are in the row store. */
export interface Page {
  /** An id is only in the first page that brought it. */
  ids: unknown[]
  next?: unknown
  prev?: unknown
  /** It had a bare id in place of a record, so its rows load by themselves. */
  namesRows?: boolean
  /** The records that its loader put in other stores, each as its store's name and its encoded id. */
  filled?: string[]
  /** Its first and its last record as it brought them, whatever has become of those rows since. */
  ends?: Partial<Record<End, unknown>>
}

/** A page as it arrived. */
export interface FetchedPage extends Omit<Page, 'ids'> {
  /** A row that the page has only named has no record. */
  rows: [id: unknown, record?: object][]
  rest: object
  /** The start of its request. */
  stamp: Stamp
}

/** A list's data in the cache. */
export interface Pages {
  pages: Page[]
  /** What the page that came last had besides `items` and `next`. */
  rest: object
  /** The page that a reload begins with, and its address. Absent for the first page, with no cursor. */
  anchor?: [index: number, ...Address]
  /** From a payload: by how much the server's own inserts and deletes have changed the total. */
  added?: number
}

export const NO_PAGES: Pages = { pages: [], rest: {} }

/** The cursor that leads on from these pages, if there is one. */
export const cursorOf = (pages: Omit<Page, 'ids'>[], direction: Direction): unknown =>
  direction === 'next' ? pages.at(-1)?.next : pages[0]?.prev

/** The `total` that the last page has given, if it is a number. */
export function totalIn({ rest, added = 0 }: Pages): number | undefined {
  const { total } = rest as { total?: unknown }
  return typeof total === 'number' ? total + added : undefined
}

/** Whether it is one page of several, with no cursor to tell on which side the others lie. */
export function isNumbered(all: Pages): boolean {
  const [page, second] = all.pages
  return !!page && !second && (page.next ?? page.prev) === undefined && totalIn(all)! > page.ids.length
}

/** Whether rows may lie beyond this end of the pages. */
export function hasEdge(all: Pages, end: End): boolean {
  const [index, , direction] = all.anchor ?? []
  const hasDroppedStart = end === 'start' && index === 0 && direction === 'next'
  return hasDroppedStart || cursorOf(all.pages, end === 'end' ? 'next' : 'previous') !== undefined || isNumbered(all)
}

/** Whether the pages have every row of the list. */
export const isComplete = (all: Pages): boolean =>
  all.pages.length > 0 && !hasEdge(all, 'start') && !hasEdge(all, 'end')

/** Whether there is a `total`, and the rows that came with it do not show whom it has counted. */
export const hasBlindTotal = (all: Pages): boolean =>
  totalIn(all) !== undefined && (all.pages.length > 1 || !isComplete(all))

/** Throws for a page that cannot be read, before the list has taken any of it. */
export function readPage(
  answer: unknown,
  stamp: Stamp,
  idOf: (record: unknown) => unknown,
  definition: Definition,
): FetchedPage {
  const { items, next, ...rest } = Array.isArray(answer) ? { items: answer } : Object(answer)
  if (!Array.isArray(items)) fail('bad-page', definition)
  // The copy has no holes, which `map` would pass over.
  const rows = [...items].map((item): FetchedPage['rows'][number] => {
    // An array is an id of several parts.
    const record = isObject(item) && !Array.isArray(item) ? item : undefined
    const id = record || item === undefined || item === null ? idOf(item) : item
    keyOf(id, definition)
    return [id, record]
  })
  const namesRows = rows.some(([, record]) => !record)
  const ends = { start: rows[0]?.[1], end: rows.at(-1)?.[1] }
  return { rows, next: next ?? undefined, prev: rest.prev ?? undefined, namesRows, ends, rest, stamp }
}
