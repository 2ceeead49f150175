import { addHooks } from '../core/features'
import type { Slot, Store } from '../core/model'

/** Notes which slots there were at the first `has`, `ids` or `forEach`. A hydrating browser starts from the same. */
export function firstListing(store: Store): (slot: Slot) => boolean {
  let seen: Set<Slot> | undefined
  addHooks(store, { listed: () => seen ??= new Set(store.slots.values()) })
  return slot => seen?.has(slot) ?? true
}
