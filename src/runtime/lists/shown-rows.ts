// The ids and the entries that a list shows.
import type { ComputedRef } from 'vue'
import { cachingComputed } from '../core/context'
import { keyOf } from '../core/ids'
import type { CoreHandle } from '../core/model'
import { noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { pagesOf } from './list'
import type { List } from './list'
import { addedRows, belongs, isShown, totalOf } from './marks'
import { totalIn } from './pages'
import type { End, Pages } from './pages'

const isSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

/** A computed array that stays the same object while its items do. */
function computedArray(read: (previous?: unknown[]) => unknown[]): ComputedRef<unknown[]> {
  return cachingComputed((previous) => {
    const next = read(previous)
    return previous && isSame(previous, next) ? previous : next
  })
}

function withoutLeft(list: List, ids: unknown[]): unknown[] {
  const { marks } = list
  return marks.size ? ids.filter(id => !marks.has(keyOf(id)) || belongs(list, marks.get(keyOf(id))!)) : ids
}

/** The rows that no page has and that show at one end. The newest is the outermost. */
function addedAt(list: List, end: End): unknown[] {
  return addedRows(list).filter(({ at = 'start' }) => at === end)
    .sort((a, b) => end === 'start' ? b.madeAt - a.madeAt : a.madeAt - b.madeAt)
    .map(mark => mark.row.slot.id)
}

/** Makes the caller depend on the list's marks. The server's HTML shows none of them. */
export function trackMarks(list: List): void {
  void list.version.value
  if ((list.marks.size || list.added) && savedFor(list.state.slot)) noteDifference()
}

/** For the payload: pages with just the rows that the list shows, as the browser knows of no mark. */
export function asRendered(list: List): Pages {
  const all = pagesOf(list)
  const [first, last] = [addedAt(list, 'start'), addedAt(list, 'end')]
  const pages = all.pages.map((page, index, { length }) =>
    ({ ...page, ids: (index ? [] : first).concat(withoutLeft(list, page.ids), index === length - 1 ? last : []) }))
  return { ...all, pages, added: totalOf(list)! - totalIn(all)! }
}

interface Rows {
  ids: ComputedRef<unknown[]>
  items: ComputedRef<unknown[]>
}

/** `value` reads the list's data, and makes the caller depend on it. */
export function shownRows(list: List, value: () => Pages, rowHandle: CoreHandle): Rows {
  const { order } = list

  function createRows(read: (previous?: unknown[]) => unknown[]): Rows {
    const ids = computedArray((previous) => {
      trackMarks(list)
      return read(previous)
    })
    return { ids, items: computedArray(() => ids.value.map(id => rowHandle.get(id))) }
  }

  if (order) {
    const marked = (): Parameters<typeof order.arrange>[0] =>
      [...list.marks.values()].filter(mark => isShown(list, mark)).map(mark => mark.row)
    return createRows(previous => value().pages.length || list.marks.size ? order.arrange(marked(), previous) : [])
  }

  // Each page and each end has computeds of its own, so a new page costs only its own rows.
  const ofPages = new WeakMap<unknown[], Rows>()
  function rowsOf({ ids }: Pages['pages'][number]): Rows {
    if (!ofPages.has(ids)) ofPages.set(ids, createRows(() => withoutLeft(list, ids)))
    return ofPages.get(ids)!
  }
  // Which rows the pages have changes with the value.
  const [atStart, atEnd] = (['start', 'end'] as const).map(end => createRows(() => value() && addedAt(list, end)))
  const join = (part: keyof Rows): unknown[] =>
    ([] as unknown[]).concat(...[atStart!, ...value().pages.map(rowsOf), atEnd!].map(rows => rows[part].value))
  return { ids: computedArray(() => join('ids')), items: computedArray(() => join('items')) }
}
