import { warn } from '../core/diagnostics'
import type { Registry } from '../core/model'
import { hydration } from '../features/hydration'
import type { Payload, StorePayload } from '../features/hydration'
import { routeDataOf } from './nuxt-internals'
import { READABLE_VERSIONS } from './payload-format'
import type { CacheStoresPayload } from './payload-format'
import type { NuxtApp } from '#app'

function isSound(store: StorePayload | undefined): boolean {
  return Array.isArray(store?.ids) && (!store.saved || store.saved instanceof Map)
}

/** A payload of an unknown version is ignored. */
function readStores(payload: CacheStoresPayload | undefined): Iterable<[string, StorePayload]> {
  if (!READABLE_VERSIONS.includes(payload?.version)) return []
  const { stores } = payload!
  if (stores instanceof Map && [...stores.values()].every(isSound)) return stores
  warn('bad-payload')
  return []
}

/** What a registry needs to start from the page that the server wrote. */
export function readPayload(nuxtApp: NuxtApp): Pick<Registry, 'page' | 'features'> {
  const waiting: (() => void)[] = []
  nuxtApp.hook('app:suspense:resolve', () => waiting.splice(0).forEach(fn => fn()))
  return {
    features: [hydration],
    page: {
      host: nuxtApp,
      routeData: routeDataOf(nuxtApp),
      unclaimed: new Map(readStores((nuxtApp.payload as Payload).cacheStores as CacheStoresPayload | undefined)),
      afterHydration: fn => waiting.push(fn),
    },
  }
}
