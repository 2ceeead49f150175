// Which loads wait for which entries, so that a circle fails instead of hanging.
import { createError, warn } from '../core/diagnostics'
import type { Slot } from '../core/model'
import { describePath } from '../core/slot'
import { callingRun } from './load-run'
import type { Load } from './load'

/** How long development waits before it says what is awaited. */
const PATIENCE = 10_000

// By the waiting slot, so it holds nothing for longer than that slot's request does.
const awaitedBy = new WeakMap<Slot, Set<Slot>>()

/** The slots from `from` to `to` whose loads each wait for the next, if there are such. */
export function findWaitPath(from: Slot, to: Slot): Slot[] | undefined {
  const paths = new Map([[from, [from]]])
  for (const [slot, path] of paths) {
    if (slot === to) return path
    for (const next of awaitedBy.get(slot) ?? []) {
      if (!paths.has(next)) paths.set(next, [...path, next])
    }
  }
}

/**
 * Notes that the calling handler, if any, waits for the slot, or returns the error if that closes a circle.
 * After its first `await` a handler cannot be told from other code.
 */
export function noteWait(slot: Slot): Error | undefined {
  const waiter = callingRun()?.load
  if (!waiter?.done) return
  const path = findWaitPath(slot, waiter.slot)
  if (path) return createError('load-cycle', slot.store.definition, describePath([...path, slot]))

  const awaited = awaitedBy.get(waiter.slot) ?? new Set()
  awaitedBy.set(waiter.slot, awaited.add(slot))
  waiter.done.then(() => awaited.delete(slot))
}

/** In development: says so when an awaited load takes very long. */
export function warnIfStalled({ slot, done }: Load): void {
  if (!done) return
  const timer = setTimeout(() => warn('still-waiting', slot.store.definition, describePath([slot])), PATIENCE)
  timer.unref?.()
  done.then(() => clearTimeout(timer))
}
