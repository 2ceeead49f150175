// What one write shows for one id, over the value that lies under it.
import { isEqual, keepFields } from '../cache/fields'
import { isData, isDeletion } from '../cache/state'
import type { Update } from '../cache/state'

export interface Layer {
  /** A record or a `Deletion` that it shows whatever lies under it, or else the function that makes its change. */
  value: unknown
  optimistic: Update | undefined
  /** What lay under it when it last ran, and what it made of that. Once the write is sent, they stay. */
  last?: [under: unknown, over: unknown]
  /** A later write that makes this kept one pointless. While that is at the server, this one shows nothing. */
  overriddenBy?: { sentAt: unknown }
}

function run({ value, optimistic }: Layer, old: unknown): unknown {
  if (value !== undefined) return value
  const next = isData(old) ? optimistic?.(old) : undefined
  return next === undefined ? old : next
}

/** For a write that the server does not have: its change, run over the value. */
export function replay(layer: Layer, old: unknown): unknown {
  if (layer.overriddenBy?.sentAt) return old
  if (!layer.last || layer.last[0] !== old) layer.last = [old, run(layer, old)]
  return layer.last[1]
}

/** For a write that is at the server, so that `old` may have its change already: its fields keep their values. */
export function hold(layer: Layer, old: unknown): unknown {
  const [under, over] = layer.last!
  if (old === under) return over
  if ([old, under, over].every(isData)) return keepFields(old, over, under, over)
  // There was no record when it was sent. A change shows on the one that has come, if it cannot count twice.
  const once = run(layer, old)
  return isEqual(once, run(layer, once)) ? once : old
}

/** Whether a kept change would alter the record, and running both gives the same as running the later one alone. */
export function isPointless(kept: Layer, later: Layer): boolean {
  const [under, over] = later.last!
  if (isDeletion(over)) return true
  try {
    const withKept = run(kept, under)
    return !(isEqual(under, withKept) && isEqual(over, run(kept, over)))
      && isEqual(run(later, withKept), run(later, under))
  }
  catch {
    return false
  }
}
