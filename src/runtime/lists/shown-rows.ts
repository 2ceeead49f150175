// The ids and the entries that a list shows.
import type { ComputedRef } from 'vue'
import { cachingComputed } from '../core/context'
import { keyOf } from '../core/ids'
import type { CoreHandle } from '../core/model'
import { noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { valueOf } from './list'
import type { End, List } from './list'
import type { ListValue } from './pages'
import { isIn } from './turns'

const isSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

/** A computed array that stays the same object while its items do. */
function computedArray(read: (previous?: unknown[]) => unknown[]): ComputedRef<unknown[]> {
  return cachingComputed((previous) => {
    const next = read(previous)
    return previous && isSame(previous, next) ? previous : next
  })
}

function withoutLeft({ turns }: List, ids: unknown[]): unknown[] {
  return turns.size ? ids.filter(id => isIn(turns.get(keyOf(id))) !== false) : ids
}

/** The rows that have joined at one end, and that no page has. The newest is the outermost. */
function joinedAt({ joined, rows }: List, end: End): unknown[] {
  return [...joined].filter(({ at, slot }) => at === end && !rows.has(slot.key))
    .sort((a, b) => end === 'start' ? b.joinedAt! - a.joinedAt! : a.joinedAt! - b.joinedAt!)
    .map(turn => turn.slot.id)
}

/** Makes the caller depend on the list's turns. The server's HTML shows none of them. */
export function trackTurns(list: List): void {
  void list.version.value
  if ((list.turns.size || list.added) && savedFor(list.state.slot)) noteDifference()
}

/** For the payload: pages with just the rows that the list shows, as the browser knows of no turn. */
export function asRendered(list: List): ListValue {
  const value = valueOf(list)
  if (!list.turns.size && !list.added) return value
  const [first, last] = [joinedAt(list, 'start'), joinedAt(list, 'end')]
  const pages = value.pages.map((page, index, { length }) =>
    withoutLeft(list, (index ? [] : first).concat(page, index === length - 1 ? last : [])))
  const shown = list.order && new Set(list.order.arrange(pages.flat(), undefined))
  return { ...value, pages: shown ? pages.map(ids => ids.filter(id => shown.has(id))) : pages, added: list.added }
}

interface Rows {
  ids: ComputedRef<unknown[]>
  items: ComputedRef<unknown[]>
}

/** `value` reads the list's data, and makes the caller depend on it. */
export function shownRows(list: List, value: () => ListValue, rowHandle: CoreHandle): Rows {
  const { order } = list
  const withItems = (ids: Rows['ids']): Rows =>
    ({ ids, items: computedArray(() => ids.value.map(id => rowHandle.get(id))) })

  /** Each page and each end has computeds of its own, so a new page costs only its own rows. */
  function createSection(read: () => unknown[]): Rows {
    return withItems(computedArray(() => {
      trackTurns(list)
      return read()
    }))
  }

  const pageSections = new WeakMap<unknown[], Rows>()
  function sectionOf(page: unknown[]): Rows {
    if (!pageSections.has(page)) pageSections.set(page, createSection(() => withoutLeft(list, page)))
    return pageSections.get(page)!
  }

  // Which rows the pages have changes with the value.
  const [atStart, atEnd] = (['start', 'end'] as const).map(end => createSection(() => value() && joinedAt(list, end)))
  const join = (part: keyof Rows): unknown[] =>
    ([] as unknown[]).concat(...[atStart!, ...value().pages.map(sectionOf), atEnd!].map(section => section[part].value))

  if (!order) return { ids: computedArray(() => join('ids')), items: computedArray(() => join('items')) }
  return withItems(computedArray((previous) => {
    trackTurns(list)
    return order.arrange(join('ids'), previous)
  }))
}
