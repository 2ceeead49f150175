import { replayPatches } from '../cache/change'
import type { LoadState } from '../cache/state'
import { addHooks } from '../core/features'
import type { Store } from '../core/model'
import { shareEqualParts } from '../core/sharing'
import { invalidate } from './start'

/** How long no patch has to come. */
const PAUSE = 1000

/**
 * A load's answer may already have had the patches that were replayed over it. If running them twice makes a
 * difference, as with a counter, the id loads once more when the patches have paused.
 */
export function checkReplayedPatches(store: Store): void {
  const timers = new WeakMap<LoadState, ReturnType<typeof setTimeout>>()
  addHooks(store, {
    changed(state, { cause, patches, stamp }) {
      const { confirmed } = state
      const isInDoubt = cause === 'load' && patches
        && shareEqualParts(confirmed, replayPatches(patches, confirmed, stamp!.order)) !== confirmed
      if (!isInDoubt && !(cause === 'patch' && timers.has(state))) return
      clearTimeout(timers.get(state))
      timers.set(state, setTimeout(() => timers.delete(state) && invalidate(state), PAUSE))
    },
  })
}
