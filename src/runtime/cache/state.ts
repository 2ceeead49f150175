// What the cache holds for one id and one load. Only `change` (change.ts) writes the read-only fields.
import { tick } from '../core/clock'
import type { Slot } from '../core/model'
import type { ExternalRef } from '../core/vue-internals'
import type { LoadKey } from '../hydration/page'
import type { LoadError, LoadStatus } from '../types'
import type { Cache } from './cache'
import type { DataRequest, Handler } from './request'
import type { Write } from './write-queue'

/** When a value was current: the start of the request that brought it. */
export interface Stamp {
  /** A tick of the clock. It decides which of two values is newer. */
  order: number
  /** The time of day, for `staleTime`. */
  time: number
}

export const now = (): Stamp => ({ order: tick(), time: Date.now() })

export interface Failure {
  /** What was thrown. */
  reason: unknown
  /** The same as a page may show it. */
  error: LoadError
}

/** Stands in place of the data of a record that was deleted. */
export class Deletion implements Failure {
  declare reason: unknown
  declare error: LoadError

  constructor(error: LoadError) {
    this.reason = this.error = error
  }
}

/** What readers see. */
export interface Shown {
  /** The confirmed value, with the pending writes replayed over it. */
  readonly data: unknown
  readonly error: LoadError | undefined
  readonly status: LoadStatus
}

export interface LoadState extends Shown {
  readonly cache: Cache
  readonly slot: Slot
  readonly key: LoadKey

  /** The last value that a load, the payload, `setData` or a write's answer gave, or a `Deletion`. */
  readonly confirmed: unknown
  readonly stamp: Stamp
  /** Set while the record is deleted, or a pending write deletes it. */
  readonly deletion: Deletion | undefined
  /** The status when no load is under way. */
  readonly outcome: LoadStatus
  readonly failure: Failure | undefined
  /** The load under way. */
  readonly request: DataRequest | undefined
  /** The pending writes, oldest first. */
  readonly writes: readonly Write[]
  /** The tick at which the newest load that has ended, well or badly, began. */
  readonly checkedAt: number
  /** The tick of the last invalidation. */
  readonly outdatedAt: number
  /** The tick of the last patch, or of the end of the last write. A read that began earlier may lack that change. */
  readonly editedAt: number
  /** While the page hydrates: it shows as pending, as it did on the server. */
  readonly isHeldPending?: boolean
  /** A deletion failed in a way that leaves open whether the server did it. */
  readonly mayBeDeleted?: boolean

  /** Loads the data. The idle entry has none, and neither has an entry that has ended. */
  handler: Handler | undefined
  refs: ExternalRef<unknown>[] | undefined
  /** Set while somebody waits for the load or the pending writes to change. `wake` resolves it. */
  nextChange: Promise<void> | undefined
  wake: (() => void) | undefined
  /** In the browser: what the server rendered for it. */
  rendered?: Shown
  /** Compares its data with that, once they are two objects. */
  compareData?: (data: unknown) => void
  /** An invalidation has aborted a load, and no fresh value has come since. */
  wasInterrupted?: boolean
  /** On the server: a template showed it while it was pending. */
  wasShownEarly?: boolean
  /** On the server: somebody has waited for it since. */
  wasAwaited?: boolean
  /** On the server: gives what the payload carries in place of the data. */
  toPayload?: (data: unknown) => unknown
  /** For a row that was created under a temporary id: the id that the server gave it. */
  realId?: unknown
}

const NEVER: Stamp = { order: 0, time: 0 }
const NO_WRITES: Write[] = []

export function createState(cache: Cache, slot: Slot, key: LoadKey): LoadState {
  return {
    cache,
    slot,
    key,
    data: undefined,
    error: undefined,
    status: 'idle',
    confirmed: undefined,
    stamp: NEVER,
    deletion: undefined,
    outcome: 'idle',
    failure: undefined,
    request: undefined,
    writes: NO_WRITES,
    checkedAt: 0,
    outdatedAt: cache.changes.lastChange(slot.key),
    editedAt: cache.changes.lastEdit(slot.key),
    handler: undefined,
    refs: undefined,
    nextChange: undefined,
    wake: undefined,
  }
}

/** Whether it has never loaded, or was invalidated after its last load began. */
export const isStale = (state: LoadState): boolean => state.outdatedAt >= state.checkedAt

/** Whether a pending write keeps reads away. They could not tell whether the server had that write. */
export const isBlockedByWrite = (state: LoadState): boolean => state.writes.length > 0 && state.data !== undefined

/** Whether a load may start without a call of `refresh`. */
export const canLoad = (state: LoadState): boolean => !!state.handler && !state.deletion && !isBlockedByWrite(state)

/** Resolves when the load or the pending writes next change. */
export function nextChange(state: LoadState): Promise<void> {
  return state.nextChange ??= new Promise((resolve) => {
    state.wake = () => {
      state.nextChange = state.wake = undefined
      resolve()
    }
  })
}
