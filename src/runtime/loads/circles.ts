// Which loaders wait for which entries, so that a circle of them does not hang.
import { statesOf } from '../cache/cache'
import type { Slot } from '../core/model'
import type { DataRequest } from './request'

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
