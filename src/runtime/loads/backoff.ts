// Keeps a failure, a remount or a clear from making a loop of requests. Its notes outlast the entries, which such a
// loop ends and makes again.
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import { IS_CLIENT } from '../core/side'
import { isCallerReactive } from '../lifetime/keep-alive'
import type { LoadState } from './state'

/** After this many setbacks in a row, the next load waits a second, and each further one twice as long. */
const FREE_TRIES = 3
const LONGEST_DELAY = 16_000

/** Setbacks are forgotten this long after their delay has passed. */
const MEMORY = 5000
const MOST_IDS = 10_000

/** For each key: how many loads in a row have failed or were given up, and when the next may start. */
export type Setbacks = Map<unknown, { count: number, until: number }>

export function noteSetback({ cache, slot }: LoadState): void {
  if (!IS_CLIENT && slot.store.registry.server) return
  const setbacks = cache.setbacks ??= new Map()
  const last = setbacks.get(slot.key)
  const time = Date.now()
  const count = last && time < last.until + MEMORY ? last.count + 1 : 1
  const delay = count < FREE_TRIES ? 0 : Math.min(1000 * 2 ** (count - FREE_TRIES), LONGEST_DELAY)
  if (setbacks.size >= MOST_IDS) setbacks.clear()
  setbacks.set(slot.key, { count, until: time + delay })
}

export function forgetSetbacks({ cache, slot }: LoadState): void {
  cache.setbacks?.delete(slot.key)
}

/** How long a load that we start by ourselves has to wait, in milliseconds. */
export function delayOf({ cache, slot }: LoadState): number {
  const last = cache.setbacks?.get(slot.key)
  if (!last || last.count < FREE_TRIES) return 0
  // The clock may have been set back.
  return Math.min(Math.max(last.until - Date.now(), 0), LONGEST_DELAY)
}

export function warnOfLoop({ slot }: LoadState): void {
  if (DEV) warnOnce('request-loop', slot.store, encodeId(slot.id))
}

/** The delay for a load that a component or a watcher asks for, as it may again and again. A click gets none. */
export function delayForCaller(state: LoadState): number {
  const delay = delayOf(state)
  if (!delay || !isCallerReactive()) return 0
  warnOfLoop(state)
  return delay
}
