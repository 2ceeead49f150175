// What `get`, `load`, `invalidate` and a returning page do with a store's loads.
import { addHooks, runHooks, useFeature } from '../core/features'
import type { Registry, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { EVERY_KEY } from '../core/slot'
import { currentComponent } from '../core/vue-internals'
import { isHydratingNow } from '../hydration/page'
import { followParking, isCallerParked, isCallerReactive } from '../lifetime/keep-alive'
import { addUser } from '../lifetime/users'
import { delayOf, warnOfLoop } from './backoff'
import { allStates, cache, statesOf, statesOfRegistry } from './cache'
import type { Cache } from './cache'
import { noteWait } from './load-cycles'
import { invalidate, isOnScreen, loadIfStale, loadNow, loadWithBackoff, needsLoad } from './loading'
import { compareField } from './refs'
import { loadsOnServer } from './server'
import { canLoad } from './state'
import type { LoadState } from './state'
import { whenSettled } from './waiting'

declare module '../core/model' {
  interface Hooks {
    /** A component or a scope has looked the entry up for the first time. */
    newUser: (slot: Slot) => void
    /** A page that `<KeepAlive>` had parked is shown again. */
    pageReturned: (store: Store) => void
  }
}

const canRetry = (state: LoadState): boolean => state.outcome === 'error' && !state.request && canLoad(state)

/**
 * An awaited entry has ended in mid-load, and `load` resolves with it. If the caller is a loader, it would take the
 * missing data for an answer. So every load that may be the caller starts again.
 */
function restartLoads(registry: Registry, calledAt: number): void {
  for (const state of statesOfRegistry(registry)) {
    const { request } = state
    if (request?.context && request.stamp.order < calledAt && request.cause !== 'nextPage') {
      loadNow(state, request.cause)
    }
  }
}

function rejectIfFailed(states: LoadState[]): Promise<never> | undefined {
  for (const state of states) {
    const failure = state.deletion ?? (state.outcome === 'error' ? state.failure : undefined)
    if (failure) return Promise.reject(failure.reason)
  }
}

/** What `load` waits for. It tries a failed load again, and rejects as the load does. */
function whenLoaded(slot: Slot, calledAt: number): Promise<unknown> | undefined {
  const { registry } = slot.store
  const states = statesOf(slot)
  for (const state of states) {
    if (state.request?.isDelayed && !isCallerReactive()) loadNow(state, 'retry')
    // A failure on the server stands while its HTML hydrates, so that both sides show the same.
    else if (canRetry(state) && !isHydratingNow(registry)) loadWithBackoff(state, 'retry')
    compareField(state, 'error')
  }

  const pending = whenSettled(states)
  if (!pending) return rejectIfFailed(states)
  const circle = noteWait(slot)
  if (circle) return Promise.reject(circle)
  const mayBeLoader = !currentComponent()
  return pending.then(() => {
    if (mayBeLoader && slot.phase === 'ended') restartLoads(registry, calledAt)
    return rejectIfFailed(states)
  })
}

function retryForNewUser(state: LoadState): void {
  if (!canRetry(state) || isHydratingNow(state.slot.store.registry) || isCallerParked()) return
  if (delayOf(state)) warnOfLoop(state)
  else loadNow(state, 'retry')
}

/** In the browser: follows who uses the store's entries. */
function followUsers(store: Store): void {
  const usersBySlot = new WeakMap<Slot, WeakSet<object>>()
  const components = new WeakSet<object>()
  const onReturn = (): void => runHooks(store.hooks.pageReturned, store)

  addHooks(store, {
    accessed(slot) {
      const component = currentComponent()
      if (component && !components.has(component)) {
        components.add(component)
        followParking(component, onReturn)
      }
      const states = statesOf(slot)
      states.forEach(loadIfStale)
      if (!usersBySlot.has(slot)) usersBySlot.set(slot, new WeakSet())
      if (!addUser(usersBySlot.get(slot)!, store.registry)) return
      states.forEach(retryForNewUser)
      runHooks(store.hooks.newUser, slot)
    },
    pageReturned() {
      for (const state of allStates(store)) {
        if (needsLoad(state) && isOnScreen(state)) loadNow(state, 'read')
      }
    },
  })
}

/** Gives a store a cache, whose loads start and end as the store is used. */
export function loads(store: Store): Cache {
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
  return own
}
