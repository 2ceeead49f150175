// The options `staleTime`, `refetchInterval` and `structuralSharing`.
import { allStates, cache, statesOf } from '../cache/cache'
import type { LoadState, Stamp } from '../cache/state'
import { CHECKS, fail } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import type { Definition, Slot, Store } from '../core/model'
import { checkDuration, LONGEST_TIMER } from '../core/options'
import { shareEqualParts } from '../core/sharing'
import { IS_CLIENT } from '../core/side'
import { delayOf, noteSetback } from './backoff'
import { afterCallerHydrates, isCallerParked } from './caller'
import type { RequestCause } from './request'
import { canStart, isOnScreen, loadNow } from './start'

/** The visitor is back at the page, or the network has gone or is back. `pageshow` tells of the back/forward cache. */
const RETURN_EVENTS = ['visibilitychange', 'focus', 'online', 'offline', 'pageshow']

/** The time of day can be set back, and the uptime can miss a sleep, so the greater age is the true one. */
const ageOf = ({ time, uptime }: Stamp): number => Math.max(Date.now() - time, performance.now() - uptime)

/** Loads again in the background if the data is at least `age` old. Returns whether it did. */
function reloadIfOlder(state: LoadState, age: number, cause: RequestCause): boolean {
  const isOld = ageOf(state.cache.details?.wanted(state) ?? state.stamp) >= age
  // A return or a reconnect may be what has mended a failure.
  const isDue = cause === 'focus' ? isOld || state.outcome === 'error' : isOld && !delayOf(state)
  if (!isDue || !canStart(state)) return false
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
  // Not `navigator.onLine`, which Chromium can have false for good, as behind some VPNs.
  let isOffline = false

  function reloadShown(age: number, cause: RequestCause): void {
    if (document.visibilityState === 'hidden' || (cause === 'poll' && isOffline)) return
    for (const state of allStates(store)) {
      if (isOnScreen(state)) reloadIfOlder(state, age, cause)
    }
  }

  function onReturn(event?: Event): void {
    if (event?.type === 'offline') return void (isOffline = true)
    if (event?.type === 'online') isOffline = false
    // `pageshow` also fires when the page first loads.
    if ((event as PageTransitionEvent | undefined)?.persisted !== false) reloadShown(longestAge, 'focus')
  }

  function reloadForUser(slot: Slot): void {
    if (isCallerParked()) return
    // A component that hydrates must first show what the server did.
    afterCallerHydrates(registry, () => {
      // It counts as a setback, since a reload that remounts its user would ask for the next one.
      for (const state of statesOf(slot)) if (reloadIfOlder(state, staleTime, 'stale')) noteSetback(state)
    })
  }

  /** Listeners and the timer run only while the store has entries. */
  function setListening(method: 'addEventListener' | 'removeEventListener'): void {
    for (const type of RETURN_EVENTS) (type === 'visibilitychange' ? document : window)[method](type, onReturn)
    isOffline = false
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
  if (CHECKS) {
    checkDuration(definition, 'staleTime')
    checkDuration(definition, 'refetchInterval', 1)
    const { structuralSharing = true } = definition.options
    if (typeof structuralSharing !== 'boolean') fail('bad-option', definition, 'structuralSharing')
  }
  definition.features.push(freshness)
}
