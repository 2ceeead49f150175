// What `get`, `load`, `invalidate` and a returning page do with a store's loads.
import { allStates, cache, statesOf, statesOfRegistry } from '../cache/cache'
import { readField } from '../cache/from-payload'
import type { LoadState } from '../cache/state'
import { createError } from '../core/diagnostics'
import { addHooks, runHooks, useFeature } from '../core/features'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { describePath, EVERY_KEY } from '../core/slot'
import { followParking } from '../lifetime/keep-alive'
import { delayOf, noteSetback, warnOfLoop } from './backoff'
import {
  addCallerToUsers, callingComponent, callingLoad, isCallerComponent, isCallerHydrating, isCallerParked,
} from './caller'
import { loadsOnServer } from './server'
import { canRetry, invalidate, isOnScreen, loadIfStale, loadNow, needsLoad, retry } from './start'
import { noteWait, whenSettled } from './waiting'

function rejectIfFailed(states: LoadState[]): Promise<never> | undefined {
  for (const state of states) {
    const failure = state.deletion ?? (state.outcome === 'error' ? state.failure : undefined)
    if (failure) return Promise.reject(failure.reason)
  }
}

/** What `load` waits for. It tries a failed load again, and rejects as the load does. */
function whenLoaded(slot: Slot, calledAt: number): Promise<unknown> | undefined {
  const { store } = slot
  const states = statesOf(slot)
  for (const state of states) {
    // A failure on the server stands while its HTML hydrates, so that both sides show the same.
    if (state.outcome !== 'error' || !isCallerHydrating(store.registry)) retry(state)
    readField(state, 'error')
  }

  const pending = whenSettled(states)
  if (!pending) return rejectIfFailed(states)
  const loader = callingLoad()
  const circle = loader && noteWait(loader, slot)
  if (circle) return Promise.reject(createError('load-cycle', store.definition, describePath(circle)))
  const mayBeLoader = !isCallerComponent()

  return pending.then(() => {
    // `load` resolves with an entry that has ended in mid-load. A loader would take the missing data for an answer, so
    // it starts again. After a clear, so does every load that may be the caller.
    if (slot.phase === 'ended' && (loader || (mayBeLoader && store.clearedAt > calledAt))) {
      for (const state of loader ? [loader.state] : statesOfRegistry(store.registry)) {
        if (state.request?.isSent && state.request.stamp.order < calledAt) loadNow(state, state.request.cause)
      }
    }
    return rejectIfFailed(states)
  })
}

function retryForNewUser(state: LoadState): void {
  if (!canRetry(state) || isCallerHydrating(state.slot.store.registry) || isCallerParked()) return
  if (delayOf(state)) warnOfLoop(state)
  else loadNow(state, 'retry')
}

/** In the browser: follows who uses the store's entries. */
function followUsers(store: Store): void {
  const components = new WeakSet<object>()
  const onReturn = (): void => runHooks(store.hooks.pageReturned, store)

  addHooks(store, {
    accessed(slot) {
      const component = callingComponent()
      if (component && !components.has(component)) {
        components.add(component)
        followParking(component, onReturn)
      }
      const states = statesOf(slot)
      states.forEach(loadIfStale)
      if (!addCallerToUsers(slot)) return
      states.forEach(retryForNewUser)
      runHooks(store.hooks.newUser, slot)
    },
    changed: (state, { cause, request }) => cause === 'stop' && request?.isSent && noteSetback(state),
    pageReturned() {
      for (const state of allStates(store)) {
        if (needsLoad(state) && isOnScreen(state)) loadNow(state, 'read')
      }
    },
  })
}

/** Gives a store a cache, whose loads start and end as the store is used. */
export function loadOnUse(store: Store): void {
  const own = useFeature(store, cache)
  addHooks(store, {
    awaited: whenLoaded,
    invalidated(key) {
      const slot = store.slots.get(key)
      const states = key === EVERY_KEY ? allStates(store) : slot ? statesOf(slot) : []
      states.forEach(invalidate)
      return whenSettled(states.filter(state => state.request))
    },
  })
  if (!IS_CLIENT && store.registry.server) loadsOnServer(own)
  else followUsers(store)
}
