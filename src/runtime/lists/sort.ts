// The option `sort`. The rows of the pages are sorted once, and each marked row is put in by a binary search.
import { isData } from '../cache/state'
import type { LoadState } from '../cache/state'
import { CHECKS, fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Definition } from '../core/model'
import { untracked } from '../core/vue-internals'
import { failOption, pagesOf } from './list'
import type { List } from './list'
import { hasEdge } from './pages'
import type { End } from './pages'

/** A row, with its index in the pages, which decides between rows that tie. */
type Row = [id: unknown, key: unknown, record: unknown, index: number]

function addSort(list: List): void {
  const { id: filter, store } = list.state.slot
  const compare = (a: unknown, b: unknown): number => store.definition.options.sort!(a, b, filter)
  /** A row that a page has only named comes last until it has loaded. */
  const compareRows = (a: Row, b: Row): number =>
    (isData(a[2]) && isData(b[2]) ? compare(a[2], b[2]) : +isData(b[2]) - +isData(a[2])) || a[3] - b[3]
  const recordOf = (key: unknown): unknown => list.rows.get(key)?.states?.[0]?.confirmed
  let sorted: Row[] | undefined

  /** The record at an end of the pages. Those of a payload, and of rows that were only named, are noted once known. */
  function recordAt(end: End): unknown {
    const filled = pagesOf(list).pages.filter(page => page.ids.length)
    const page = filled.at(end === 'start' ? 0 : -1)
    const record = page && recordOf(keyOf(page.ids.at(end === 'start' ? 0 : -1)))
    return page && ((page.ends ??= {})[end] ??= isData(record) ? record : undefined)
  }

  const rowsOfPages = (): Row[] =>
    pagesOf(list).pages.flatMap(page => page.ids).map((id, index) => [id, keyOf(id), recordOf(keyOf(id)), index])

  function arrange(marked: LoadState[]): unknown[] {
    sorted ??= rowsOfPages().sort(compareRows)
    const indexes = new Map<unknown, number>()
    const others = sorted.filter(([, key, , index]) => !(list.marks.has(key) && indexes.set(key, index)))
    const moved = marked
      .map(({ slot, data }): Row => [slot.id, slot.key, data, indexes.get(slot.key) ?? sorted!.length])
    const ids = others.map(row => row[0])
    // From the last, so that the places of the others still hold.
    for (const row of moved.sort(compareRows).reverse()) {
      let [low, high] = [0, others.length]
      while (low < high) {
        const middle = (low + high) >> 1
        if (compareRows(others[middle]!, row) < 0) low = middle + 1
        else high = middle
      }
      ids.splice(low, 0, row[0])
    }
    return ids
  }

  /** `fallback` is for a `sort` that throws, which `arrange` tells of. */
  function quietly(test: () => boolean, fallback: boolean): boolean {
    try {
      return untracked(test)
    }
    catch {
      return fallback
    }
  }

  list.order = {
    differs: (a, b) => quietly(() => !!compare(a, b), true),
    isWithin: (record, takesTies) => quietly(() => (['start', 'end'] as const).every((end) => {
      if (!hasEdge(pagesOf(list), end)) return true
      const edge = recordAt(end)
      const distance = edge === undefined ? NaN : end === 'start' ? compare(record, edge) : compare(edge, record)
      return distance > 0 || (takesTies && distance === 0)
    }), true),
    arrange(marked, previous = []) {
      try {
        return untracked(() => arrange(marked))
      }
      catch (cause) {
        failOption(list, 'sort', cause)
        const ids = rowsOfPages().flatMap(([id, key]) => list.marks.has(key) ? [] : [id])
        const places = new Map(previous.map((id, index) => [keyOf(id), index]))
        const placeOf = (id: unknown): number => places.get(keyOf(id)) ?? places.size
        return [...ids, ...marked.map(row => row.slot.id)].sort((a, b) => placeOf(a) - placeOf(b))
      }
    },
    reset() {
      sorted = undefined
      // Now, before an edit can move the rows at the ends.
      for (const end of ['start', 'end'] as const) recordAt(end)
    },
  }
  list.order.reset()
}

export function withSort(definition: Definition): void {
  const { sort } = definition.options
  if (sort === undefined) return
  if (CHECKS && typeof sort !== 'function') fail('bad-option', definition, 'sort')
  definition.listOptions?.push(addSort)
}
