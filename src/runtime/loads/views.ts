// What happens when the id of a view on a data store or a list store changes.
import { toValue } from 'vue'
import { findState } from '../cache/cache'
import { change } from '../cache/change'
import { DEV } from '../core/diagnostics'
import { addHooks } from '../core/features'
import { forwardEntry, lastTargets } from '../core/forward'
import type { CoreHandle, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { slotFor } from '../core/slot'
import { cacheId, isDynamic } from '../core/view'
import type { ViewOptions } from '../types'
import { OWN_LOAD, ownState } from './own-state'

/** Aborts a first load when the only view that wanted it has moved on to another id. */
export function abortUnwantedLoads(store: Store): void {
  if (!IS_CLIENT && store.registry.server) return
  addHooks(store, {
    taken() {
      let last: Slot | undefined
      return (slot) => {
        const left = last && !--last.takers && !last.holds && findState(last, OWN_LOAD)
        last = slot
        slot.takers++
        if (left && left.request && left.confirmed === undefined) change(left, 'cancel')
      }
    },
  })
}

function keepPrevious(store: Store, get: CoreHandle['get'], source: unknown, ofNewId: unknown[]): object {
  const view = get(source) as { status: string }
  /** The last slot that was shown with its data. */
  let shown: Slot | undefined

  function entryToShow(): object {
    // Reading the status looks the entry up, and makes the caller run again when its data arrives.
    const isPending = view.status === 'pending'
    const slot = slotFor(store, toValue(source))
    if (!isPending || ownState(slot).data !== undefined) shown = ownState(slot).data === undefined ? undefined : slot
    // By `get`, so that the entry counts as in use, and its end is noticed.
    return shown && shown !== slot && shown.phase === 'live' ? get(shown.id) : view
  }

  const result = forwardEntry(key => ofNewId.includes(key) ? view : entryToShow())
  if (DEV) lastTargets.set(result, lastTargets.get(view)!)
  return result
}

/**
 * Gives a handle's `get` the option `keepPrevious`. `members` tell of the new id or act on it, as `status` does, while
 * a view shows the previous id's data.
 */
export function addViewOptions(handle: CoreHandle, store: Store, members: string[] = []): void {
  const { get } = handle
  const ofNewId = ['then', 'status', 'error', 'refresh', ...members]
  handle.get = (id, options) =>
    (options as ViewOptions)?.keepPrevious && isDynamic(id) ? keepPrevious(store, get, cacheId(id), ofNewId) : get(id)
}
