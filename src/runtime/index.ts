// The entry point `nuxt-cache-store/core`. It needs only Vue.
export { defineCacheStore } from './api/cache-store'
export { clearCacheStores } from './api/clear'
export { defineDataStore } from './api/data-store'
export { defineRecordStore, watchRecordStore } from './api/record-store'
export { defineStoreFamily } from './api/store-family'
export { cacheStorePlugin } from './api/vue-plugin'
export { reactiveToRefs, toComputed, toWritableComputed } from './core/refs'
export { inBatches } from './features/batches'
export { useEntryData } from './features/entry-data'
export { onEntryMounted } from './features/entry-mounted'
export { useEntryState } from './features/entry-state'
export { groupBy, indexBy } from './features/indexes'

export type { FamilyRefs, StoreFamily } from './api/store-family'
export type {
  CacheStore, CacheStoreFactory, DataStore, DefinitionOptions, EntryData, EntryRefs, GenericCacheStore, GenericCacheStoreFactory, Handle, LoadError, Options,
} from './types'
