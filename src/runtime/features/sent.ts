// What features ask about the page that the server rendered.
import { findFeature } from '../core/features'
import type { Registry, Slot } from '../core/model'
import { callingComponent, isHydratingComponent } from '../core/vue-internals'
import { hydration } from './hydration'
import type { Saved } from './hydration'

/** What the server sent for the slot's id, even if that entry has ended since. Only a hydration may show it then. */
export function sentFor({ store, key }: Slot): Saved | undefined {
  return findFeature(store, hydration)?.sent.get(key)
}

/** Whether the slot is the very one that the server sent. */
export function isRevived(slot: Slot): boolean {
  return !!findFeature(slot.store, hydration)?.revived.has(slot)
}

/** Whether the calling code takes over the server's HTML, with the page or late. */
export function isHydratingNow({ page }: Registry): boolean {
  return !!page && (!!page.host.isHydrating || isHydratingComponent(callingComponent()))
}
