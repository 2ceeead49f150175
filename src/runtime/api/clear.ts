import { tick } from '../core/clock'
import { currentRegistry } from '../core/registry'
import { attempt } from '../core/signals'
import { clearStores } from '../core/store'
import { takeEntryData } from '../hydration/page'
import type { ServerPage } from '../hydration/page'
import { takePiniaState } from '../pinia/rendered-state'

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
