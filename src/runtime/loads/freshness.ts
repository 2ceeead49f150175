// The options `staleTime`, `refetchInterval` and `structuralSharing`.
import { fail } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import type { Definition, Slot, Store } from '../core/model'
import { checkDuration, LONGEST_TIMER } from '../core/options'
import { IS_CLIENT } from '../core/side'
import { afterHydration } from '../hydration/page'
import { isCallerParked } from '../lifetime/keep-alive'
import { delayOf, noteSetback } from './backoff'
import { allStates, cache, statesOf } from './cache'
import { isOnScreen, loadNow } from './loading'
import type { RequestCause } from './request'
import { shareEqualParts } from '../core/sharing'
import { canLoad } from './state'
import type { LoadState } from './state'

/** The visitor is back at the page, or the page is back online. `pageshow` tells of the back/forward cache. */
const RETURN_EVENTS = ['visibilitychange', 'focus', 'online', 'pageshow']

/** Loads again in the background if the data is at least `age` old. Returns whether it did. */
function reloadIfOlder(state: LoadState, age: number, cause: RequestCause): boolean {
  if (state.request || !canLoad(state) || Date.now() - state.stamp.time < age) return false
  // A return is the visitor's doing, and may be what has mended the failure.
  if (cause !== 'focus' && delayOf(state)) return false
  loadNow(state, cause).isBackground = state.data !== undefined
  return true
}

function freshness(store: Store): void {
  const { registry, definition: { options } } = store
  const { staleTime = Infinity, refetchInterval = Infinity } = options
  const reloadsByItself = (options.staleTime ?? options.refetchInterval) !== undefined
  if (options.structuralSharing ?? reloadsByItself) useFeature(store, cache).share = shareEqualParts

  const longestAge = Math.min(staleTime, refetchInterval)
  if (longestAge === Infinity || (!IS_CLIENT && (registry.server || typeof document === 'undefined'))) return
  const entries = new Set<Slot>()
  let poll: ReturnType<typeof setInterval> | undefined

  function reloadShown(age: number, cause: RequestCause): void {
    if (document.visibilityState === 'hidden') return
    for (const state of allStates(store)) {
      if (isOnScreen(state)) reloadIfOlder(state, age, cause)
    }
  }

  function onReturn(event?: object): void {
    // `pageshow` also fires when the page first loads.
    if ((event as PageTransitionEvent | undefined)?.persisted !== false) reloadShown(longestAge, 'focus')
  }

  function reloadForUser(slot: Slot): void {
    if (isCallerParked()) return
    // A component that hydrates must first show what the server did.
    afterHydration(registry, () => {
      // It counts as a setback, since a reload that remounts its user would ask for the next one.
      for (const state of statesOf(slot)) if (reloadIfOlder(state, staleTime, 'stale')) noteSetback(state)
    }, reload => reload())
  }

  /** Listeners and the timer run only while the store has entries. */
  function setListening(method: 'addEventListener' | 'removeEventListener'): void {
    for (const type of RETURN_EVENTS) (type === 'visibilitychange' ? document : window)[method](type, onReturn)
    clearInterval(poll)
    if (entries.size && refetchInterval <= LONGEST_TIMER) poll = setInterval(reloadShown, refetchInterval, 0, 'poll')
  }

  addHooks(store, {
    live: slot => !entries.has(slot) && entries.add(slot).size === 1 && setListening('addEventListener'),
    ended: slot => entries.delete(slot) && !entries.size && setListening('removeEventListener'),
    newUser: reloadForUser,
    awaited: slot => void reloadForUser(slot),
    pageReturned: () => onReturn(),
  })
}

export function withFreshness(definition: Definition): void {
  checkDuration(definition, 'staleTime')
  checkDuration(definition, 'refetchInterval', 1)
  const { structuralSharing = true } = definition.options
  if (typeof structuralSharing !== 'boolean') fail('bad-option', definition, 'structuralSharing')
  definition.features.push(freshness)
}
