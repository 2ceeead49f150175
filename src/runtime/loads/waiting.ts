// Waiting for loads, and which loaders wait for which entries, so that a circle of them does not hang.
import { nextChange, statesOf } from '../cache/cache'
import { canLoad } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { DEV, warn } from '../core/diagnostics'
import { whenAll } from '../core/features'
import type { Registry, Slot } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { describePath } from '../core/slot'
import type { DataRequest } from './request'
import { noteAwaited } from './server'
import { loadNow, needsLoad } from './start'

/** How long development waits before it says what is awaited. */
const WARN_AFTER = 10_000

const isHeld = (state: LoadState): boolean => !!state.cache.payload?.held.has(state)

/** Whether there is something to wait for. Nobody waits for a load that a write holds up: it may be that write. */
export const isPending = (state: LoadState): boolean =>
  isHeld(state) || (!!state.request && !state.request.isBackground && (canLoad(state) || state.confirmed === undefined))

function warnIfStalled({ slot }: LoadState, wait: Promise<unknown>): void {
  const timer = setTimeout(() => warn('still-waiting', slot.store.definition, describePath([slot])), WARN_AFTER)
  timer.unref?.()
  wait.then(() => clearTimeout(timer))
}

/** A load that began after `since` is enough. Later invalidations could otherwise keep the caller waiting for ever. */
function settle(state: LoadState, since: number): Promise<unknown> | undefined {
  if (!IS_CLIENT) noteAwaited(state)
  if (state.checkedAt > since) return
  if (needsLoad(state)) loadNow(state, 'read')
  if (!isPending(state)) return
  // Not at once: the components that hydrate in this turn saw it pending on the server too.
  if (isHeld(state)) setTimeout(state.cache.payload!.release, 0, state)
  const changed = nextChange(state)
  if (DEV) warnIfStalled(state, changed)
  return changed.then(() => settle(state, since))
}

/** Resolves when the loads have ended, or returns nothing if they have. It starts the stale ones, and never rejects. */
export function whenSettled(states: readonly LoadState[]): Promise<unknown> | undefined {
  const since = tick()
  return whenAll(states.map(state => settle(state, since)))
}

// Keyed by the waiting request, so it holds nothing for longer than that does.
const awaitedBy = new WeakMap<DataRequest, Slot[]>()

/** The slots that the slot's loads are known to have waited for. */
export const awaitedSlots = (slot: Slot): Slot[] =>
  statesOf(slot).flatMap(({ request }) => awaitedBy.get(request!) ?? [])

/** Notes that the load waits for the slot. If that would close a circle, it returns the circle's slots instead. */
export function noteWait(load: DataRequest, awaited: Slot): Slot[] | undefined {
  const paths = new Map([[awaited, [awaited]]])
  for (const [slot, path] of paths) {
    if (slot === load.state.slot) return [...path, awaited]
    for (const next of awaitedSlots(slot)) if (!paths.has(next)) paths.set(next, [...path, next])
  }
  if (!awaitedBy.has(load)) awaitedBy.set(load, [])
  awaitedBy.get(load)!.push(awaited)
}

/** Calls `fn` in the next turn of the event loop. A server has `setImmediate`, which is quicker than a timer. */
export function afterThisTurn(registry: Registry, fn: () => void): void {
  if (DEV && registry.afterThisTurn) registry.afterThisTurn(fn)
  else if (!IS_CLIENT && typeof setImmediate === 'function') setImmediate(fn)
  else setTimeout(fn)
}
