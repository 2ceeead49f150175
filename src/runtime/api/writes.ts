import { currentRegistry } from '../core/registry'
import type { StoreWrite } from '../write-types'
import { allWrites, viewsOf } from '../writes/methods'

/**
 * The pending and the kept writes of every store, oldest first. Reactive.
 * @example const isSaving = computed(() => cacheStoreWrites().some(write => write.status === 'pending'))
 */
export function cacheStoreWrites(): StoreWrite[] {
  const registry = currentRegistry()
  return viewsOf(allWrites(registry), registry)
}
