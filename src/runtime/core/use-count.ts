import { onScopeDispose, queuePostFlushCb } from 'vue'
import type { Store } from './model'
import { owningScope } from './registry'
import { creating, retireSlot, slotsOf } from './store'
import type { Options } from './types'

/** Takes one from the use count. Returns whether the store should now be cleared. */
export function releaseUse(store: Store, options: Options): boolean | undefined {
  if (store.uses) store.uses--
  return !store.uses && store.definition.gcTime === undefined && options.autoClearUnused
}

export function clearIfUnused(store: Store): void {
  if (!store.uses) slotsOf(store).forEach(retireSlot)
}

/** Counts the current scope as a user until it ends. */
export function countUse(store: Store, options: Options): void {
  if (!owningScope(store.registry) || creating.at(-1)?.store === store) return
  store.uses++
  // Waiting for the end of the flush lets the next page or `v-else` branch take over.
  onScopeDispose(() => releaseUse(store, options) && queuePostFlushCb(() => clearIfUnused(store)))
}
