// The option `maxPages`.
import { CHECKS, fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Definition } from '../core/model'
import { releaseSlot } from '../core/slot'
import { pagesOf } from './list'
import type { List } from './list'
import { addedRows } from './marks'
import type { Direction, Pages } from './pages'

/** Drops the page at the end that lies opposite the direction. The rows that were added there go with it. */
function dropPage(list: List, all: Pages, direction: Direction): void {
  const isFirst = direction === 'next'
  const dropped = (isFirst ? all.pages.shift() : all.pages.pop())!
  const [index, ...address] = all.anchor ?? [0]
  const { length } = all.pages
  // A reload begins with a page that is kept. The dropped page knew the way to its neighbour.
  if (isFirst) all.anchor = index ? [index - 1, ...address] : [0, dropped.next, 'next']
  else if (index === length) all.anchor = [length - 1, dropped.prev, 'previous']

  for (const mark of list.marks.values()) {
    if (mark.at === (isFirst ? 'start' : 'end') && !mark.row.writes.length) mark.isCreated = false
  }
  for (const key of dropped.ids.map(id => keyOf(id))) {
    const mark = list.marks.get(key)
    if (mark) mark.at = undefined
    releaseSlot(list.rows.get(key)!)
    list.rows.delete(key)
  }
}

function addMaxPages(list: List): void {
  const { options } = list.state.slot.store.definition
  list.limit = {
    trim(all, direction) {
      while (all.pages.length > options.maxPages!) dropPage(list, all, direction)
    },
    isExceeded() {
      const { pages } = pagesOf(list)
      const size = Math.max(1, ...pages.map(page => page.ids.length))
      return pages.length > 0 && pages.length + Math.floor(addedRows(list).length / size) > options.maxPages!
    },
  }
}

export function withMaxPages(definition: Definition): void {
  const { maxPages } = definition.options
  if (maxPages === undefined) return
  if (CHECKS && !(maxPages >= 1 && Math.floor(maxPages) === maxPages)) fail('bad-option', definition, 'maxPages')
  definition.listOptions?.push(addMaxPages)
}
