// What the cache holds for one id and one load. Only `change` (change.ts) writes the fields that are read-only.
import type { Ref } from 'vue'
import type { ChangeLog } from '../core/change-log'
import { tick } from '../core/clock'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import type { KeyedSignal } from '../core/signals'
import type { ExternalRef } from '../core/vue-internals'
import type { LoadKey } from '../hydration/page'
import type { Column } from '../hydration/payload-data'
import type { Setbacks } from '../loads/backoff'
import type { DataRequest } from '../loads/request'
import type { LoadError, LoadStatus } from '../types'

/** When a value was current: the start of the request that brought it. */
export interface Stamp {
  /** A tick of the clock. It decides which of two values is newer. */
  order: number
  /** The time of day. */
  time: number
  /** `performance.now()`, which cannot be set back, but may stand still while the device sleeps. */
  uptime: number
  /**
   * The request loads a record that a part had left incomplete. What it fills in leaves no other incomplete, or two
   * records that embed each other would load for ever.
   */
  isCompleting?: boolean
}

export const now = (): Stamp => ({ order: tick(), time: Date.now(), uptime: performance.now() })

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

export const isDeletion = (value: unknown): value is Deletion => value instanceof Deletion

/** Whether the value is data, and neither absent nor a deletion. */
export const isData = (value: unknown): boolean => value !== undefined && !isDeletion(value)

/** A load under way. */
export type PendingLoad = DataRequest

/** A change that shows over the confirmed value. */
export interface UnsavedWrite {
  /** The tick at which it was made. */
  readonly order: number
  /** Set while the server may be working on it: when it was sent. */
  readonly sentAt: Stamp | undefined
  /** It has failed, and only stays on screen. */
  readonly isKept: boolean
  applyTo: (old: unknown, state: LoadState) => unknown
  /** Makes it a write to the record's new id. */
  moveTo: (from: LoadState, to: LoadState) => void
  cancel: () => void
}

/** An updater of `setData`. */
export type Update = (old: unknown) => unknown

/** What readers see. */
export interface Shown {
  /** The confirmed value, with the unsaved writes replayed over it. */
  readonly data: unknown
  readonly error: LoadError | undefined
  readonly status: LoadStatus
}

/** A ref onto one field of a state. */
export interface FieldRef extends ExternalRef<unknown> {
  state: LoadState
  readonly field: keyof Shown
}

export interface LoadState extends Shown {
  readonly cache: Cache
  readonly slot: Slot
  readonly key: LoadKey
  /** Loads the data. A state that cannot load has none, such as the idle entry's or one that has ended. */
  handler: ((load: PendingLoad) => Promise<unknown>) | undefined
  refs: readonly FieldRef[] | undefined
  /** Set while somebody waits for the load or the writes to change. */
  waiter: [changed: Promise<void>, wake: () => void] | undefined

  /** The last value that a load, the payload, `setData` or a write's answer gave, or a `Deletion`. */
  readonly confirmed: unknown
  readonly stamp: Stamp
  /** Set while the record is deleted, or an unsaved write deletes it. */
  readonly deletion: Deletion | undefined
  /** A write has left open whether the record still exists, so a load's 404 means that it was deleted. */
  readonly mayBeDeleted: boolean
  /** The status when no load is under way. */
  readonly outcome: LoadStatus
  readonly failure: Failure | undefined
  /** The load under way. */
  readonly request: PendingLoad | undefined
  /** How many loads were given up for newer changes since the data was last up to date. */
  readonly interruptions: number
  /** A row or a `fill` has lacked some of its fields, and no whole record has come since. */
  readonly isIncomplete: boolean
  /** Oldest first. */
  readonly writes: readonly UnsavedWrite[]
  /** The tick at which the newest load that has ended, well or badly, began. */
  readonly checkedAt: number
  /** The tick of the last invalidation. */
  readonly outdatedAt: number
  /** The tick of the last patch, or of the end of the last write. A read that began earlier may lack that change. */
  readonly editedAt: number
}

/** What the states of one store share. */
export interface Cache {
  store: Store
  changes: ChangeLog
  /** The records that were deleted lately, by key, also after their slots have gone. */
  deletions: Map<unknown, [Deletion, Stamp]>
  /** Tells those who read the cache without an entry. The first of them makes it. */
  signal?: KeyedSignal
  /** On a server: a ref that is never triggered, which tells whether a read is tracked. */
  probe?: Ref<unknown>
  /** With `structuralSharing`: returns the new value, made of the old one's parts where they are equal. */
  share?: (old: unknown, next: unknown) => unknown
  details?: Details
  /** In the browser of a server-rendered app. */
  payload: PayloadSource | undefined
  /** In the browser: the loads that have lately failed or were given up, by key. */
  setbacks?: Map<unknown, Setbacks>
  /** On a server: the loads that a template showed as pending, each with whether it was awaited since. */
  shownEarly?: Map<LoadState, boolean>
  /** On a server, once the visitor has left: what every load fails with. */
  abandonment?: Failure
}

/** What the server sent for a store. from-payload.ts makes it. */
export interface PayloadSource {
  /** The column that a new state would take its data from. */
  find: (slot: Slot, load: LoadKey) => Column | undefined
  /** The same, but only from a prerendered or cached route. */
  findInRoute: (slot: Slot, load: LoadKey) => Column | undefined
  seed: (state: LoadState) => void
  /** A field as it shows. A hydration is told if that is not what the server rendered. */
  read: (state: LoadState, field: keyof Shown) => unknown
  /** The states that show as pending while the page hydrates, whatever they have, as they did on the server. */
  held: Set<LoadState>
  /** Lets such a state show what it has. */
  release: (state: LoadState) => void
}

/** The option `detailFields`. */
export interface Details {
  /** The value that has arrived from this source, with the detail fields that the record has afterwards. */
  join: (old: unknown, value: unknown, source: string) => unknown
  /** While somebody wants the state's details: when they were current. Details that are missing have `NEVER`. */
  wanted: (state: LoadState) => Stamp | undefined
}

export const NEVER: Stamp = { order: 0, time: 0, uptime: 0 }
const NO_WRITES: UnsavedWrite[] = []

export function createState(cache: Cache, slot: Slot, key: LoadKey, handler: LoadState['handler']): LoadState {
  return {
    cache,
    slot,
    key,
    handler,
    refs: undefined,
    waiter: undefined,
    data: undefined,
    error: undefined,
    status: 'idle',
    confirmed: undefined,
    stamp: NEVER,
    deletion: undefined,
    mayBeDeleted: false,
    outcome: 'idle',
    failure: undefined,
    request: undefined,
    interruptions: 0,
    isIncomplete: false,
    writes: NO_WRITES,
    checkedAt: 0,
    outdatedAt: cache.changes.lastChange(slot.key),
    editedAt: cache.changes.lastEdit(slot.key),
  }
}

/** Whether it has never loaded, or was invalidated after its last load began. */
export const isStale = (state: LoadState): boolean => state.outdatedAt >= state.checkedAt

export const isSaving = (state: LoadState): boolean => state.writes.some(write => !write.isKept)

/** Whether there is nothing to show without a load: no data, or not the details that somebody wants. */
export const isMissing = (state: LoadState): boolean =>
  state.confirmed === undefined || state.cache.details?.wanted(state) === NEVER

/** Whether a load may start. One that can wait does, during a write: it could not tell whether the server had that. */
export function canLoad(state: LoadState): boolean {
  if (!state.handler || (!IS_CLIENT && state.slot.store.registry.server?.hasEnded)) return false
  return !isSaving(state) || state.data === undefined || (isData(state.confirmed) && isMissing(state))
}
