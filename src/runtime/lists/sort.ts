// The option `sort`.
import { readField } from '../cache/from-payload'
import { isData } from '../cache/state'
import type { LoadState } from '../cache/state'
import { fail } from '../core/diagnostics'
import { keyOf } from '../core/ids'
import type { Definition } from '../core/model'
import { untracked } from '../core/vue-internals'
import { failList, pagesOf } from './list'
import type { List } from './list'
import { optionFailure } from './option-failure'
import type { Pages } from './pages'

/** The row at one end of the loaded pages, with its record as the page brought it. */
interface Edge {
  row: LoadState | undefined
  record?: unknown
}

function addSort(list: List): void {
  const { rows, turns, state: { slot: { id: filter, store } } } = list
  const compare = (a: unknown, b: unknown): number => store.definition.options.sort!(a, b, filter)
  const stateOfRow = (id: unknown): LoadState | undefined =>
    (rows.get(keyOf(id)) ?? turns.get(keyOf(id))?.slot)?.states?.[0]
  /** Absent at an end beyond which there is no page. */
  let first: Edge | undefined
  let last: Edge | undefined

  /** A row that a page has only named gets its record later. */
  function recordAt(edge: Edge | undefined): unknown {
    if (edge && !isData(edge.record)) edge.record = edge.row?.confirmed
    return isData(edge?.record) ? edge!.record : undefined
  }

  function notePages({ pages }: Pages): void {
    const ids = pages.flatMap(page => page.ids)
    // An end that has not moved keeps its record, which an edit since must not change.
    const edgeAt = (id: unknown, old: Edge | undefined): Edge => {
      const row = stateOfRow(id)
      return old && old.row === row && turns.has(keyOf(id)) ? old : { row, record: row?.confirmed }
    }
    first = pages[0]?.prev === undefined ? undefined : edgeAt(ids[0], first)
    last = pages.at(-1)?.next === undefined ? undefined : edgeAt(ids.at(-1), last)
  }

  function sortIds(ids: unknown[]): unknown[] {
    const [lowest, highest] = [recordAt(first), recordAt(last)]
    const placed: [id: unknown, record: unknown][] = []
    const unloaded: unknown[] = []
    for (const id of ids) {
      const ofPage = rows.get(keyOf(id))
      const row = ofPage ? ofPage.states?.[0] : stateOfRow(id)
      const record = row && readField(row, 'data')
      if (record === undefined) unloaded.push(id)
      else if (ofPage || !isBeyond(record, lowest, highest)) placed.push([id, record])
    }
    return untracked(() => placed.sort((a, b) => compare(a[1], b[1]))).map(([id]) => id).concat(unloaded)
  }

  function isBeyond(record: unknown, lowest: unknown, highest: unknown): boolean {
    return (lowest !== undefined && compare(record, lowest) < 0)
      || (highest !== undefined && compare(record, highest) > 0)
  }

  list.order = {
    notePages,
    differs(a, b) {
      if (a === b || a === undefined || b === undefined) return a !== b
      try {
        return !!compare(a, b)
      }
      catch {
        // `arrange` tells of it.
        return true
      }
    },
    arrange(ids, previous = []) {
      try {
        return sortIds(ids)
      }
      catch (cause) {
        // Not at once, since a computed is running.
        queueMicrotask(() => failList(list, optionFailure(store.definition, 'sort', cause)))
        const places = new Map(previous.map((id, index) => [keyOf(id), index]))
        const placeOf = (id: unknown): number => places.get(keyOf(id)) ?? places.size
        return [...ids].sort((a, b) => placeOf(a) - placeOf(b))
      }
    },
  }
  notePages(pagesOf(list))
}

export function withSort(definition: Definition): void {
  const { sort } = definition.options
  if (sort === undefined) return
  if (typeof sort !== 'function') fail('bad-option', definition, 'sort')
  definition.listOptions?.push(addSort)
}
