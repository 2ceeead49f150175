// What one entry of a list store knows. Its pages are the truth, and a mark says that a row has changed since.
import { triggerRef } from 'vue'
import type { ShallowRef } from 'vue'
import { change } from '../cache/change'
import { errorFrom, reportFailure, toFailure } from '../cache/errors'
import type { LoadState } from '../cache/state'
import type { Slot, Store } from '../core/model'
import { attempt } from '../core/signals'
import type { DataRequest } from '../loads/request'
import type { IdReader } from '../loads/record-ids'
import type { Write } from '../writes/write'
import { NO_PAGES } from './pages'
import type { Direction, End, Pages } from './pages'

/** A row that has changed since the list's pages were read. Whether it shows, and where, follows from its value. */
export interface Mark {
  /** The mark holds its slot. */
  row: LoadState
  /** The tick at which it was made, which orders the rows that are added at one end. */
  madeAt: number
  /** The tick of the last change that the server has confirmed, or 0 if there are only unsaved writes. */
  changedAt: number
  /** How often the list's `total` includes the row without this mark. Absent if nothing tells. */
  counted: number | undefined
  /** A page or a create has put it in the list though `where` refuses it, or an `insert` has, with no `where`. */
  ignoresWhere: boolean
  /** The record came by a push, and we did not have it before. */
  isPushed: boolean
  /** For the visitor's own write and for an `insert`: the end that it shows at while no page has it. */
  at?: End
  /** The visitor has created it in this list. */
  isCreated?: boolean
}

export interface List {
  state: LoadState
  rowStore: Store
  idOf: IdReader
  /** Loads its pages. The idle list has none, and neither has a list that has ended. */
  handler: LoadState['handler']

  /** The slots of the rows that its pages have, by key. It holds each of them. */
  rows: Map<unknown, Slot>
  /** The rows that were loading when their page came, such as those that it only named. */
  loading: Set<LoadState>
  marks: Map<unknown, Mark>
  /** Triggered when a marked row changes. */
  version: ShallowRef<undefined>
  /** What the `total` has over the last page's, apart from the marks: mostly the rows whose marks are gone. */
  added: number
  /** How many rows have left the pages, or moved in them, since the last `next` was given. An offset is off by that. */
  departures: number
  /** The tick at which it last took pages. */
  arrivedAt: number
  /** The page that is being added at one end. One that `goesFirst` is not given up for a reload. */
  extension?: { request: DataRequest, done: Promise<boolean>, goesFirst: boolean }
  /** The pending creates of rows that belong in it, whichever list they were made through. */
  creates: Set<Write>
  /** Those that were made through this list, which are sent in order. */
  line: Set<Write>

  /** The option `where`. It gives `undefined` if the user's function throws. */
  where?: (record: unknown) => boolean | undefined
  /** The option `sort`. */
  order?: {
    /** Whether two versions of a record have different places. */
    differs: (a: unknown, b: unknown) => boolean
    /** Whether the record's place is within the pages. One that ties with the row at an edge may lie beyond it. */
    isWithin: (record: unknown, takesTies: boolean) => boolean
    /** The ids of the pages' unmarked rows, with these rows put in their places. */
    arrange: (marked: LoadState[], previous?: unknown[]) => unknown[]
    /** Call it when the pages have changed, or a row that they only named has loaded. */
    reset: () => void
  }
  /** The option `maxPages`. */
  limit?: {
    /** Drops the pages beyond it, at the end that lies opposite the direction. */
    trim: (pages: Pages, direction: Direction) => void
    /** Whether the rows that were added make up a page too many. */
    isExceeded: () => boolean
  }
}

export const pagesOf = ({ state }: List): Pages => state.confirmed as Pages | undefined ?? NO_PAGES

/** Whether a page is on its way. */
export const isFetching = ({ state, extension }: List): boolean => !!(state.request?.isSent || extension)

export const announceRows = (list: List): void => attempt(triggerRef, list.version)

/** Shows a failure in the list's `error`, and tells the app. Its rows and its `status` stay. */
export function failList({ state }: List, reason: unknown): void {
  const failure = toFailure(state.slot, reason)
  change(state, 'assign', { error: failure.error })
  reportFailure(state.slot, failure, 'load')
}

/** For a `where` or a `sort` that has thrown. It is logged too, as the app may show no list's `error`. */
export function failOption(list: List, option: string, cause: unknown): void {
  const error = errorFrom(cause, 'option-threw', list.state.slot.store.definition, option)
  console.error(error)
  // Not at once, since a computed may be running.
  queueMicrotask(() => failList(list, error))
}
