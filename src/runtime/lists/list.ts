// What one entry of a list store knows. It shows the rows of its pages, less those that have left since, with those
// that have joined.
import { triggerRef } from 'vue'
import type { ShallowRef } from 'vue'
import { change } from '../cache/change'
import { reportFailure, toFailure } from '../cache/errors'
import type { LoadState } from '../cache/state'
import type { Slot, Store } from '../core/model'
import { attempt } from '../core/signals'
import type { DataRequest } from '../loads/request'
import type { Write } from '../writes/write'
import { EMPTY_LIST, toPages } from './pages'
import type { Direction, ListValue, Pages } from './pages'

export type End = 'start' | 'end'

/** A row that has joined a list or left it, since the list's pages last decided about it. */
export interface Turn {
  slot: Slot
  /** Whether it is in the list by what the server has confirmed. Absent if the pages are right about that. */
  saved?: boolean
  /** The tick from which that has been so. It is `Infinity` while only a load of the row can tell. */
  savedAt: number
  /** Whether it is in the list by its unsaved writes. Absent if they do not turn it. */
  unsaved?: boolean
  /** Whether the `total` of the list's last page includes it. */
  isCounted: boolean
  /** Where it shows while no page has it. */
  at: End
  /** The tick at which it first joined, which orders the rows at one end. */
  joinedAt?: number
  /** It has been out, if only between two of its writes. */
  hasLeft?: boolean
  /** The write that inserts it in this list. */
  insert?: Write
  /** Its create has not said which id it got, so no page can be seen to bring it. */
  hasNoRealId?: boolean
}

export interface List {
  state: LoadState
  rowStore: Store
  /** The field of a record that holds its id. */
  field: string
  /** Loads its pages. The idle list has none, and neither has a list that has ended. */
  handler: LoadState['handler']

  /** The slots of the rows that its pages have, by key. It holds each of them. */
  rows: Map<unknown, Slot>
  /** The rows that were loading when their page came, such as those that it only named. */
  loading: Set<LoadState>

  turns: Map<unknown, Turn>
  /** The turns of the rows that are in. It holds each of their slots. */
  joined: Set<Turn>
  /** What the turns add to the `total` of the last page. */
  added: number
  /** The keys of the latest rows that were deleted and have left its pages, so that an undo brings them back. */
  deleted: Set<unknown>
  /** The pending creates of rows that have joined. */
  creates: Set<Write>
  /** Triggered when a turn changes, or the order of the rows may. */
  version: ShallowRef<undefined>

  /** The tick at which the request began that gave the last page its `next`. */
  pagedAt: number
  /** The tick at which it last took pages. */
  arrivedAt: number
  /** The page that is being added at one end. One that `goesFirst` is not given up for a reload. */
  extension?: { request: DataRequest, done: Promise<boolean>, goesFirst: boolean }
  /** How many loads in a row were followed by a reload, because rows left while they were under way. */
  repairs: number

  /** The option `where`. It gives `undefined` if the user's function throws. */
  where?: (record: unknown) => boolean | undefined
  /** The option `sort`. */
  order?: {
    /** Whether the two versions of a record have different places. One that is `undefined` has none. */
    differs: (a: unknown, b: unknown) => boolean
    /** Puts the rows in order, and leaves out those that have joined beyond the loaded pages. */
    arrange: (ids: unknown[], previous: unknown[] | undefined) => unknown[]
    /** Call it when the pages have changed. */
    notePages: (pages: Pages) => void
  }
  /** The option `maxPages`: drops the pages beyond it, at the end that lies opposite the direction. */
  trim?: (pages: Pages, direction: Direction) => void
}

declare module '../core/model' {
  interface Definition {
    /** A list store's options that have code of their own. Each gets a new list, with the rows of its payload. */
    listOptions?: ((list: List) => void)[]
  }
}

export const valueOf = ({ state }: List): ListValue => state.confirmed as ListValue | undefined ?? EMPTY_LIST

export const pagesOf = (list: List): Pages => toPages(valueOf(list))

/** The `total` that a page has given, if it is a number. */
export function totalIn(rest: object): number | undefined {
  const { total } = rest as { total?: unknown }
  return typeof total === 'number' ? total : undefined
}

/** The list's `total`, as its pages and its turns have it. */
export function totalOf(list: List): number | undefined {
  const { rest, added = 0 } = valueOf(list)
  const total = totalIn(rest)
  return total === undefined ? total : Math.max(total + added + list.added, 0)
}

export const announceRows = (list: List): void => attempt(triggerRef, list.version)

/** Shows a failure in the list's `error`, and tells the app. Its rows and its `status` stay. */
export function failList({ state }: List, reason: unknown): void {
  const failure = toFailure(state.slot, reason)
  change(state, 'assign', { error: failure.error })
  reportFailure(state.slot, failure, 'load')
}
