// The option `maxPages`.
import { fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Definition } from '../core/model'
import { releaseSlot } from '../core/slot'
import type { List } from './list'
import type { Direction, Pages } from './pages'
import { updateTurn } from './turns'

/** Drops the page at the end that lies opposite the direction, with the rows that have joined there. */
function dropPage(list: List, all: Pages, direction: Direction): void {
  const isFirst = direction === 'next'
  const dropped = (isFirst ? all.pages.shift() : all.pages.pop())!
  const [index, ...address] = all.anchor ?? [0]
  const { length } = all.pages
  // A reload begins with a page that is kept. The dropped page knew the way to its neighbour.
  if (isFirst) all.anchor = index ? [index - 1, ...address] : [0, dropped.next, 'next']
  else if (index === length) all.anchor = [length - 1, dropped.prev, 'previous']

  const keys = new Set(dropped.ids.map(id => keyOf(id)))
  for (const turn of [...list.joined]) {
    const { key } = turn.slot
    const isThere = list.rows.has(key) ? keys.has(key) : !list.order && turn.at === (isFirst ? 'start' : 'end')
    if (isThere) updateTurn(list, turn, { saved: undefined })
  }
  for (const key of keys) {
    releaseSlot(list.rows.get(key)!)
    list.rows.delete(key)
  }
}

function addMaxPages(list: List): void {
  list.trim = (all, direction) => {
    while (all.pages.length > list.state.slot.store.definition.options.maxPages!) dropPage(list, all, direction)
  }
}

export function withMaxPages(definition: Definition): void {
  const { maxPages } = definition.options
  if (maxPages === undefined) return
  if (!(maxPages >= 1 && Math.floor(maxPages) === maxPages)) fail('bad-option', definition, 'maxPages')
  definition.listOptions?.push(addMaxPages)
}
