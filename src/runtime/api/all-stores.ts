// The functions that concern every store of an app.
import { tick } from '../core/clock'
import { createHandle } from '../core/handle'
import { currentRegistry } from '../core/registry'
import { attempt } from '../core/signals'
import { clearStores } from '../core/store'
import { takeEntryData } from '../hydration/page'
import type { ServerPage } from '../hydration/page'
import { takePiniaState } from '../pinia/rendered-state'
import type { StoreWrite } from '../write-types'
import { allWrites, viewsOf } from '../writes/methods'

/** Leaves nothing of any store in the payload, and lets nothing that the server sent come back. */
function clearPage(page: ServerPage): void {
  page.isCleared = true
  page.data = page.routeData = {}
  takeEntryData(page.routeInbox)
  for (const { saved } of page.unclaimed.values()) saved?.forEach(entry => takePiniaState(page, entry))
  delete page.host.payload.cacheStores
}

/**
 * Ends every entry of this app, with its state and data, in the payload too. Call it at logout.
 * @example
 * await $fetch('/api/logout', { method: 'POST' })
 * clearCacheStores()
 */
export function clearCacheStores(): void {
  const { page, stores, clearedAt } = currentRegistry()
  if (page) clearPage(page)
  // Entries that a watcher makes on the way are the next user's.
  const now = tick()
  clearStores([...stores.values()])
  attempt(() => clearedAt.value = now)
}

/**
 * Marks the data of every store as out of date, as `invalidate()` does for one. Call it after a login, or when a
 * socket has missed messages. It resolves when what is shown has loaded again.
 * @example socket.on('reconnect', () => invalidateCacheStores())
 */
export async function invalidateCacheStores(): Promise<void> {
  const registry = currentRegistry()
  // For the stores that nobody has used yet, whose data is still in the payload.
  registry.invalidatedAt = tick()
  await Promise.all([...registry.stores.values()].map(store => createHandle(store).invalidate()))
}

/**
 * The pending and the kept writes of every store, oldest first. Reactive.
 * @example const isSaving = computed(() => cacheStoreWrites().some(write => write.status === 'pending'))
 */
export function cacheStoreWrites(): StoreWrite[] {
  const registry = currentRegistry()
  return viewsOf(allWrites(registry), registry)
}
