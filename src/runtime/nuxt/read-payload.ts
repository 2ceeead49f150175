import { warn } from '../core/diagnostics'
import type { Registry } from '../core/model'
import { differsAfterClear } from '../hydration/differences'
import { takeEntryData } from '../hydration/page'
import type { Payload, Saved, StorePayload } from '../hydration/page'
import { snapshot } from '../hydration/snapshot'
import { routeDataOf } from './nuxt-internals'
import { READABLE_VERSIONS } from './payload-format'
import type { CacheStoresPayload } from './payload-format'
import type { NuxtApp } from '#app'

const isMapOrAbsent = (value: unknown): boolean => value === undefined || value instanceof Map

function isSoundEntry(saved: Saved | undefined): boolean {
  return !!saved && [saved.state, saved.errors, saved.sideErrors].every(isMapOrAbsent)
    && Array.isArray(saved.early ?? [])
}

function isSound(store: StorePayload | undefined): boolean {
  return Array.isArray(store?.ids) && isMapOrAbsent(store.saved) && [...store.saved?.values() ?? []].every(isSoundEntry)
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
  const payload: Payload = nuxtApp.payload
  const waiting: (() => void)[] = []
  nuxtApp.hook('app:suspense:resolve', () => waiting.splice(0).forEach(fn => fn()))
  return {
    features: [snapshot, differsAfterClear],
    page: {
      host: nuxtApp,
      data: takeEntryData(payload.data) ?? {},
      routeInbox: routeDataOf(nuxtApp),
      unclaimed: new Map(readStores(payload.cacheStores as CacheStoresPayload | undefined)),
      afterHydration: fn => waiting.push(fn),
    },
  }
}
