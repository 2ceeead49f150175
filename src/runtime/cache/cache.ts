// A store's cache: one state for each id and load. A state belongs to a slot, and needs no entry.
import type { Ref } from 'vue'
import { changeLog } from '../core/change-log'
import type { ChangeLog } from '../core/change-log'
import { addHooks, useFeature } from '../core/features'
import type { Registry, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { createKeyedSignal } from '../core/signals'
import type { KeyedSignal } from '../core/signals'
import { endSlot } from '../core/slot'
import { slotsOf } from '../core/store'
import type { LoadKey } from '../hydration/page'
import { isHydrated } from '../hydration/snapshot'
import { noteSetback } from './backoff'
import type { Setbacks } from './backoff'
import { change } from './change'
import { payloadSource } from './from-payload'
import type { PayloadSource } from './from-payload'
import type { DataRequest } from './request'
import { createState } from './state'
import type { Failure, LoadState } from './state'

declare module '../core/model' {
  interface Slot {
    /** The cache's states for this id. They are on the slot because a page of thousands of rows asks for them often. */
    states?: LoadState[]
  }
}

export interface Cache {
  store: Store
  changes: ChangeLog
  /** In the browser of a server-rendered app. */
  payload: PayloadSource | undefined
  /** How many writes are pending. */
  writeCount: number
  /** Whether any record has ever been deleted. Until then, lists need not look at their rows. */
  hasDeleted?: boolean
  /** Tells those who read the cache without an entry. The first of them makes it. */
  signal?: KeyedSignal
  /** With `structuralSharing`: returns the new value, made of the old one's parts where they are equal. */
  share?: (old: unknown, next: unknown) => unknown
  setbacks?: Setbacks
  /** With a list over the store: returns whether it takes the load over, to send it later if that is still needed. */
  postpone?: (request: DataRequest) => boolean
  /** On the server: a ref that is never triggered, which tells whether a read is tracked. */
  probe?: Ref<unknown>
  /** On the server, once the visitor has left: what every load fails with. */
  abandonment?: Failure
}

const NONE: LoadState[] = []

export const statesOf = (slot: Slot): LoadState[] => slot.states ?? NONE

export const allStates = (store: Store): LoadState[] => slotsOf(store).flatMap(statesOf)

export const statesOfRegistry = (registry: Registry): LoadState[] => [...registry.stores.values()].flatMap(allStates)

export function findState({ states }: Slot, key: LoadKey): LoadState | undefined {
  return states?.[0]!.key === key ? states[0] : states?.find(state => state.key === key)
}

/** The state of one of the slot's loads. A new one starts from what a payload has for it. */
export function stateOf(slot: Slot, key: LoadKey): LoadState {
  let state = findState(slot, key)
  if (!state) {
    state = createState(useFeature(slot.store, cache), slot, key)
    slot.states = slot.states ? [...slot.states, state] : [state]
    state.cache.payload?.seed(state)
  }
  return state
}

/** Makes the caller depend on a key of the cache's signal. */
export function trackCache(cache: Cache, key: unknown): void {
  cache.signal ??= createKeyedSignal()
  cache.signal.track(key)
}

/** Gives up the state's load and its writes. Its data stays, for those who still hold the entry. */
function stop(state: LoadState): void {
  const { request, writes } = state
  if (request?.context) noteSetback(state)
  state.handler = undefined
  if (!request && !writes.length && state.status !== 'pending') return
  change(state, 'stop')
  for (const write of writes) write.cancel()
}

export function cache(store: Store): Cache {
  const self: Cache = { store, changes: useFeature(store, changeLog), payload: payloadSource(store), writeCount: 0 }

  function drop(slot: Slot): void {
    const { states } = slot
    if (!states) return
    slot.states = undefined
    states.forEach(stop)
    // Nothing reads an ended request's data.
    if (IS_CLIENT || !store.registry.server?.hasEnded) self.signal?.trigger(slot.key)
  }

  addHooks(store, {
    // An entry's watchers stop first, so that they do not see its loads end.
    ended: slot => slot.scope?.active || drop(slot),
    stopped(slot) {
      if (slot.phase === 'ended') return drop(slot)
      // Its creator has thrown, or runs again after an edit. The data and the writes stay for the next entry.
      for (const state of statesOf(slot)) {
        state.handler = undefined
        if (state.request) change(state, 'cancel')
      }
    },
    retired(slot) {
      // Only a slot that came with the page has something left, for a late hydration.
      if (isHydrated(slot)) drop(slot)
      else endSlot(slot)
    },
  })
  return self
}
