// The state of a data store's own load, which can hold data for an id that has no entry.
import { cache, findState, stateOf } from '../cache/cache'
import { change } from '../cache/change'
import type { Causes } from '../cache/change'
import type { LoadState, Stamp } from '../cache/state'
import { useFeature } from '../core/features'
import { copyId } from '../core/ids'
import type { Definition, Slot } from '../core/model'
import { listSlot } from '../core/slot'
import type { LoadContext } from '../types'
import { send } from './request'
import type { DataRequest, RequestFunction } from './request'
import { reloadIfShown } from './start'

export interface Loader {
  (id: unknown, context: LoadContext): unknown
  /** Throws if the loader was made with bad options. */
  check?: (definition: Definition) => void
  /** Lists are the only source of its records, so a row is no mere part of one. */
  hasWholeRows?: boolean
}

/** The key of an entry's own load. */
export const OWN_LOAD = ''

/** `null` and `undefined` stand for an id that is not there yet. */
export const isIdle = (id: unknown): boolean => id === null || id === undefined

export const callLoader: RequestFunction = (context, { state: { slot } }) =>
  slot.store.definition.loader!(copyId(slot.id), context)

export const ownHandler = (request: DataRequest): Promise<unknown> => send(request, callLoader)

/** The slot's own state. A slot that was in no store joins its own. */
export function ownState(slot: Slot): LoadState {
  const state = stateOf(slot, OWN_LOAD, isIdle(slot.id) ? undefined : ownHandler)
  if (slot.phase === 'ended' || slot.phase === 'retired') listSlot(slot)
  return state
}

/** The same, but only if the cache or a payload has something for the slot. */
export function knownState(slot: Slot): LoadState | undefined {
  return findState(slot, OWN_LOAD)
    ?? (useFeature(slot.store, cache).payload?.find(slot, OWN_LOAD) ? ownState(slot) : undefined)
}

/** Puts a value in, with no request and no creator. */
export function put<C extends 'setData' | 'seed' | 'patch' | 'fill' | 'rename'>(
  slot: Slot,
  cause: C,
  value: Causes[C],
  stamp: Stamp,
): void {
  // It counts as a use, for `max` and `gcTime`.
  if (slot.phase === 'dormant' && !slot.holds) listSlot(slot)
  const state = ownState(slot)
  change(state, cause, value, stamp)
  reloadIfShown(state)
}

/** Gives a record with no data its deletion back, if it was deleted and its slot has been freed since. */
export function restoreDeletion(state: LoadState): boolean {
  const { deletions } = state.cache
  const deleted = deletions.size && state.confirmed === undefined && deletions.get(state.slot.key)
  if (deleted) change(state, 'seed', ...deleted)
  return !!deleted && state.confirmed !== undefined
}

/** Puts in a record that another request has brought, unless that began before the store was last cleared. */
export function fillSlot(slot: Slot, value: unknown, stamp: Stamp): void {
  if (!isIdle(slot.id) && value !== undefined && stamp.order > slot.store.clearedAt) put(slot, 'fill', value, stamp)
}
