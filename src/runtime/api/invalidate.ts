import { tick } from '../core/clock'
import { createHandle } from '../core/handle'
import { currentRegistry } from '../core/registry'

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
