// What lists keep of deleted rows: enough for an undo, and not so much that a socket fills the store.
import { isDeletion } from '../cache/state'
import type { LoadState } from '../cache/state'
import { addHooks } from '../core/features'
import type { Store } from '../core/model'
import { retireSlot } from '../core/slot'
import { isObserved } from '../core/vue-internals'

/** How many deleted rows a row store keeps at least, so that an undo finds their places. */
const KEPT_FOR_UNDO = 100

export function freeIfUnseen({ slot, refs = [], confirmed }: LoadState): void {
  if (isDeletion(confirmed) && !slot.holds && ![slot.replaced, ...refs].some(ref => isObserved(ref))) retireSlot(slot)
}

/** Frees the rows that were deleted long ago and that nobody shows. */
export function freeDeletedRows(store: Store): void {
  const deleted = new Set<LoadState>()
  addHooks(store, {
    changed(row, before) {
      if (row.confirmed === before.confirmed) return
      if (isDeletion(before.confirmed)) deleted.delete(row)
      if (!isDeletion(row.confirmed) || deleted.add(row).size <= KEPT_FOR_UNDO) return
      const [oldest] = deleted
      deleted.delete(oldest!)
      freeIfUnseen(oldest!)
    },
    removed: () => deleted.clear(),
  })
}
