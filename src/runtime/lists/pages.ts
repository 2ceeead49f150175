// What a list's loader answers, and what the list keeps of it.
import type { Stamp } from '../cache/state'
import { fail } from '../core/diagnostics'
import { isObject, keyOf } from '../core/ids'
import type { Definition } from '../core/model'

export type Direction = 'next' | 'previous'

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
}

/** A page as it arrived. */
export interface FetchedPage extends Omit<Page, 'ids'> {
  /** A row that the page has only named has no record. */
  rows: [id: unknown, record?: object][]
  rest: object
  /** The start of its request. */
  stamp: Stamp
}

export interface Pages {
  pages: Page[]
  /** What the page that came last had besides `items` and `next`. */
  rest: object
  /** The page that a reload begins with, and its address. Absent for the first page, with no cursor. */
  anchor?: [index: number, ...Address]
}

/** A list's data in the cache and in the payload. docs/payload.md describes it. */
export interface ListValue extends Omit<Pages, 'pages'> {
  pages: unknown[][]
  /** The `next` of each page. There is one for the last page only if the list goes on. */
  cursors: unknown[]
  /** What else each page has, if any has more. */
  details?: Omit<Page, 'ids' | 'next'>[]
  /** In a payload: by how much the server's own inserts and deletes have changed the total. */
  added?: number
}

export const EMPTY_LIST: ListValue = { pages: [], cursors: [], rest: {} }

export function toPages({ pages, cursors, details, rest, anchor }: ListValue): Pages {
  return { pages: pages.map((ids, index) => ({ ids, next: cursors[index], ...details?.[index] })), rest, anchor }
}

export function toValue({ pages, rest, anchor }: Pages): ListValue {
  const cursors = pages.map(page => page.next)
  if (cursors.at(-1) === undefined) cursors.pop()
  const details = pages.map(({ prev, namesRows, filled }) =>
    ({ ...prev !== undefined && { prev }, ...namesRows && { namesRows }, ...filled && { filled } }))
  const hasDetails = details.some(detail => Object.keys(detail).length)
  return { pages: pages.map(page => page.ids), cursors, rest, ...hasDetails && { details }, ...anchor && { anchor } }
}

/** The cursor that leads on from these pages, if there is one. */
export const cursorOf = (pages: Omit<Page, 'ids'>[], direction: Direction): unknown =>
  direction === 'next' ? pages.at(-1)?.next : pages[0]?.prev

/** Whether there is no page before these, and none after. */
export const isWhole = (pages: Omit<Page, 'ids'>[]): boolean =>
  pages.length > 0 && (cursorOf(pages, 'next') ?? cursorOf(pages, 'previous')) === undefined

export function idOfRecord(record: unknown, field: string, definition: Definition): unknown {
  return (isObject(record) ? record[field] : undefined) ?? fail('bad-row', definition, field)
}

/** Throws for a page that cannot be read, before the list has taken any of it. */
export function readPage(answer: unknown, stamp: Stamp, field: string, definition: Definition): FetchedPage {
  const { items, next, ...rest } = Array.isArray(answer) ? { items: answer } : Object(answer)
  if (!Array.isArray(items)) fail('bad-page', definition)
  // The copy has no holes, which `map` would pass over.
  const rows = [...items].map((item): FetchedPage['rows'][number] => {
    // An array is an id of several parts.
    const record = isObject(item) && !Array.isArray(item) ? item : undefined
    const id = record || item === undefined || item === null ? idOfRecord(item, field, definition) : item
    keyOf(id, definition)
    return [id, record]
  })
  const namesRows = rows.some(([, record]) => !record)
  return { rows, next: next ?? undefined, prev: rest.prev ?? undefined, namesRows, rest, stamp }
}
