// Which loaders wait for which entries, so that a circle fails instead of hanging.
import { createError } from '../core/diagnostics'
import type { Slot } from '../core/model'
import { describePath } from '../core/slot'
import { callingRequest } from './request'
import type { DataRequest } from './request'
import { statesOf } from './cache'

// Keyed by the waiting request, so it holds nothing for longer than that does.
const awaitedBy = new WeakMap<DataRequest, Slot[]>()

/** The load whose loader is calling. After its first `await` a loader cannot be told from other code. */
export function callingLoad(): DataRequest | undefined {
  const request = callingRequest()
  return request && request.state?.request === request ? request : undefined
}

/** The slots from `from` to `to` whose loads each wait for the next, if there are such. */
export function findWaitPath(from: Slot, to: Slot): Slot[] | undefined {
  const paths = new Map([[from, [from]]])
  for (const [slot, path] of paths) {
    if (slot === to) return path
    for (const next of statesOf(slot).flatMap(({ request }) => awaitedBy.get(request!) ?? [])) {
      if (!paths.has(next)) paths.set(next, [...path, next])
    }
  }
}

/** Notes that the calling loader, if any, waits for the slot. Returns an error instead if that closes a circle. */
export function noteWait(slot: Slot): Error | undefined {
  const waiter = callingLoad()
  if (!waiter) return
  const path = findWaitPath(slot, waiter.state.slot)
  if (path) return createError('load-cycle', slot.store.definition, describePath([...path, slot]))
  if (!awaitedBy.has(waiter)) awaitedBy.set(waiter, [])
  awaitedBy.get(waiter)!.push(slot)
}
