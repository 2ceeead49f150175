import { useFeature } from './features'
import type { Definition, Registry, Slot, Store } from './model'
import { IS_CLIENT } from './side'
import { endSlot } from './slot'

export function createStore(registry: Registry, definition: Definition): Store {
  // Every creation passes these two lists to `moveSlot`.
  const store: Store = { registry, definition, slots: new Map(), hooks: { building: [], live: [] }, features: new Map(), changes: undefined }
  for (const feature of [...definition.features, ...registry.features]) useFeature(store, feature)
  return store
}

export function storeOf(registry: Registry, definition: Definition): Store {
  let store = registry.stores.get(definition)
  if (!store) registry.stores.set(definition, store = createStore(registry, definition))
  return store
}

export function guard(store: Store): void {
  if (!IS_CLIENT) store.registry.server?.guard(store.definition)
}

/** A copy, because ending an entry can make others. */
export function slotsOf(store: Store): Slot[] {
  return [...store.slots.values()]
}

/** Ends every slot. All are listed first, so that an entry which a watcher or a clean-up makes on the way stays. */
export function clearStores(stores: Store[]): void {
  for (const store of stores) store.hooks.cleared?.forEach(hook => hook())
  stores.flatMap(slotsOf).forEach(endSlot)
}

/** Ends every entry, and whatever features started for the registry. */
export function endRegistry(registry: Registry): void {
  clearStores([...registry.stores.values()])
  for (const cleanup of registry.cleanups) cleanup()
}
