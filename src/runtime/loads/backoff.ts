// Keeps a failure, a remount or a clear from making a loop of requests. Its notes outlast the entries, which such a
// loop ends and makes again.
import type { LoadState } from '../cache/state'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import { IS_CLIENT } from '../core/side'

/** After this many setbacks in a row, the next load waits a second, and each further one twice as long. */
const FREE_TRIES = 3
const LONGEST_DELAY = 16_000

/** No person answers a failure this quickly. */
const REACTION_TIME = 200

/** Setbacks are forgotten this long after their delay has passed. */
const MEMORY = 5000
const MOST_IDS = 10_000

/** Times are those of `performance.now()`. */
export interface Setbacks {
  /** How many loads in a row have failed or were given up. */
  count: number
  /** When the next may start. */
  until: number
  /** When the last one ended, or another was last asked for. */
  lastAt: number
}

export function noteSetback({ cache, slot }: LoadState): void {
  if (!IS_CLIENT && slot.store.registry.server) return
  const setbacks = cache.setbacks ??= new Map()
  const last = setbacks.get(slot.key)
  const time = performance.now()
  const count = last && time < last.until + MEMORY ? last.count + 1 : 1
  const delay = count < FREE_TRIES ? 0 : Math.min(1000 * 2 ** (count - FREE_TRIES), LONGEST_DELAY)
  if (setbacks.size >= MOST_IDS) setbacks.clear()
  setbacks.set(slot.key, { count, until: time + delay, lastAt: time })
}

export function forgetSetbacks({ cache, slot }: LoadState): void {
  cache.setbacks?.delete(slot.key)
}

/** How long a load that we start by ourselves has to wait, in milliseconds. */
export function delayOf({ cache, slot }: LoadState): number {
  const last = cache.setbacks?.get(slot.key)
  return last ? Math.max(last.until - performance.now(), 0) : 0
}

export function warnOfLoop({ slot }: LoadState): void {
  if (DEV) warnOnce('request-loop', slot.store, encodeId(slot.id))
}

/** The delay for a load that the app asks for. A call that is slow enough to be a person's gets none. */
export function delayForCall(state: LoadState): number {
  const delay = delayOf(state)
  if (!delay) return 0
  const last = state.cache.setbacks!.get(state.slot.key)!
  const { lastAt } = last
  last.lastAt = performance.now()
  if (last.lastAt - lastAt >= REACTION_TIME) return 0
  if (DEV) warnOfLoop(state)
  return delay
}
