// The entry point `nuxt-cache-store/core`. It needs only Vue.
export { defineCacheStore } from './core/cache-store'
export { clearCacheStores } from './core/clear'
export { useEntryData } from './core/entry-data'
export { useEntryState } from './core/entry-state'
export { indexBy } from './core/index-by'
export { cacheStorePlugin } from './core/plugin'
export { defineRecordStore, watchRecordStore } from './core/record-store'
export { reactiveToRefs, toComputed, toWritableComputed } from './core/refs'
export { defineStoreFamily } from './pinia/family'

export type { EntryData } from './core/entry-data'
export type { CacheStore, CacheStoreFactory, DefinitionOptions, EntryRefs, GenericCacheStore, GenericCacheStoreFactory, Handle, Options } from './core/types'
export type { FamilyRefs, StoreFamily } from './pinia/family'
