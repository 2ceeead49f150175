// A store's cache: one state for each id and load. A state belongs to a slot, and needs no entry.
import { shallowRef } from 'vue'
import { changeLog } from '../core/change-log'
import { addHooks, runHooks, useFeature } from '../core/features'
import type { Registry, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { createKeyedSignal } from '../core/signals'
import { endSlot, EVERY_KEY } from '../core/slot'
import { slotsOf } from '../core/store'
import { mayBeTracking } from '../core/vue-internals'
import type { LoadKey } from '../hydration/page'
import { isHydrated } from '../hydration/snapshot'
import { change } from './change'
import { payloadSource } from './from-payload'
import { createState } from './state'
import type { Cache, LoadState } from './state'

const NONE: LoadState[] = []

export const statesOf = (slot: Slot): LoadState[] => slot.states ?? NONE

export const allStates = (store: Store): LoadState[] => slotsOf(store).flatMap(statesOf)

export const statesOfRegistry = (registry: Registry): LoadState[] => [...registry.stores.values()].flatMap(allStates)

export function findState({ states }: Slot, key: LoadKey): LoadState | undefined {
  return states?.[0]!.key === key ? states[0] : states?.find(state => state.key === key)
}

/** The state of one of the slot's loads. A new one gets the handler, and starts from what a payload has for it. */
export function stateOf(slot: Slot, key: LoadKey, handler?: LoadState['handler']): LoadState {
  let state = findState(slot, key)
  if (!state) {
    state = createState(useFeature(slot.store, cache), slot, key, handler)
    slot.states = slot.states ? [...slot.states, state] : [state]
    state.cache.payload?.seed(state)
    runHooks(slot.store.hooks.stateMade, state)
  }
  return state
}

/** Whether a read may be tracked. A server's template tracks nothing, so most reads there need no dependency. */
export const isTracked = (cache: Cache): boolean => IS_CLIENT || mayBeTracking(cache.probe ??= shallowRef())

/** Makes the caller depend on the data and the writes of the slot's id, whether it has a state or not. */
export function trackSlot({ store, key, states }: Slot): void {
  const own = states?.[0]!.cache ?? useFeature(store, cache)
  if (!isTracked(own)) return
  own.signal ??= createKeyedSignal()
  own.signal.track(key)
}

/** Resolves when the load or the writes next change. */
export function nextChange(state: LoadState): Promise<void> {
  if (!state.waiter) {
    let wake: () => void
    state.waiter = [new Promise<void>(resolve => wake = resolve), wake!]
  }
  return state.waiter[0]
}

/** Gives up the state's load and its writes. Its data stays, for those who still hold the entry. */
function stop(state: LoadState): void {
  const { writes } = state
  state.handler = undefined
  if (writes.length || state.status === 'pending' || state.cache.payload) change(state, 'stop')
  for (const write of writes) write.cancel()
}

export function cache(store: Store): Cache {
  const self: Cache = {
    store,
    changes: useFeature(store, changeLog),
    payload: payloadSource(store),
    deletions: new Map(),
  }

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
      for (const state of statesOf(slot)) if (state.request) change(state, 'cancel')
    },
    retired(slot) {
      // Only a slot that came with the page has something left, for a late hydration.
      if (isHydrated(slot)) drop(slot)
      else endSlot(slot)
    },
    removed: key => key === EVERY_KEY ? self.deletions.clear() : self.deletions.delete(key),
  })
  return self
}
