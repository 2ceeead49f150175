import type { Registry } from './model'
import { currentRegistry } from './registry'
import { endSlot, slotsOf } from './store'

export function clearRegistry(registry: Registry): void {
  // Listed first, so that an entry made by a watcher or a clean-up on the way is not ended too.
  [...registry.stores.values()].flatMap(slotsOf).forEach(endSlot)
}

/**
 * Ends every entry of this app, with its state and data, in the payload too. Call it at logout.
 * @example
 * await $fetch('/api/logout', { method: 'POST' })
 * clearCacheStores()
 */
export function clearCacheStores(): void {
  const registry = currentRegistry()
  const { page } = registry
  if (page) {
    for (const { saved } of page.unclaimed.values()) saved?.forEach(page.forget)
    page.unclaimed.clear()
    delete page.host.payload.cacheStores
  }
  clearRegistry(registry)
}
