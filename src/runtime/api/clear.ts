import { currentRegistry } from '../core/registry'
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
  const { page, stores } = currentRegistry()
  if (page) clearPage(page)
  clearStores([...stores.values()])
}
