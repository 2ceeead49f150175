import { tick } from './clock'
import { runHooks, useFeature } from './features'
import type { Definition, Registry, Slot, Store } from './model'
import { IS_CLIENT } from './side'
import { createKeyedSignal } from './signals'
import { announceReplacement, endSlot, EVERY_KEY } from './slot'
import { isEmptyScope, stopScope } from './vue-internals'

/** The key of `store.changes` that a clear triggers. */
export const CLEARED: unique symbol = Symbol()

/** Makes the caller depend on a key of `store.changes`. */
export function trackChanges(store: Store, key: unknown): void {
  store.changes ??= createKeyedSignal()
  store.changes.track(key)
}

/** The definition behind a `useX` function or a module-level handle. It holds no entries. */
export const definitions = /* @__PURE__ */ new WeakMap<object, Definition>()

export function createStore(registry: Registry, definition: Definition): Store {
  // Every creation passes these two lists to `moveSlot`.
  const hooks = { building: [], live: [] }
  const store: Store = {
    registry,
    definition,
    slots: new Map(),
    formerKeys: undefined,
    hooks,
    features: new Map(),
    changes: undefined,
    clearedAt: 0,
  }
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

/**
 * Ends the stores' slots. All are listed first, so that an entry which a watcher or a clean-up makes on the way stays.
 */
export function clearStores(stores: Store[], slots: Slot[] = stores.flatMap(slotsOf)): void {
  for (const store of stores) {
    store.clearedAt = tick()
    runHooks(store.hooks.removed, EVERY_KEY)
  }
  slots.forEach(endSlot)
  for (const store of stores) store.changes?.trigger(CLEARED)
}

/** Whether ending the slot would stop something, or tell somebody which ids there are. */
function hasCleanUp({ store, scope, states }: Slot): boolean {
  return !!store.changes || (!!scope && !isEmptyScope(scope))
    || !!states?.some(({ status, writes }) => status === 'pending' || writes.length)
}

/** For a request that is over, whose stores nobody will use again. Most slots can go without a move or a hook. */
function dropStores(stores: Store[]): void {
  clearStores(stores, stores.flatMap(store => slotsOf(store).filter(hasCleanUp)))
  for (const store of stores) {
    const idle = slotsOf(store)
    store.slots.clear()
    for (const slot of idle) {
      // Late code of its creator can then start nothing in the scope, and no computed goes on giving the entry.
      if (slot.scope) stopScope(slot.scope)
      announceReplacement(slot)
    }
  }
}

/** Ends every entry, and whatever features started for the registry. */
export function endRegistry(registry: Registry): void {
  const stores = [...registry.stores.values()]
  if (!IS_CLIENT && registry.server?.hasEnded) dropStores(stores)
  else clearStores(stores)
  // A copy, because a sync watcher can answer a clean-up by starting the same thing again.
  for (const cleanup of [...registry.cleanups]) cleanup()
}
