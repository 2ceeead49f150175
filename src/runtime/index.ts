// The entry point `nuxt-cache-store/core`. It needs only Vue.
export { cacheStoreWrites, clearCacheStores, invalidateCacheStores } from './api/all-stores'
export { defineCacheStore } from './api/cache-store'
export { defineDataStore } from './api/data-store'
export { defineListStore } from './api/list-store'
export { defineRecordStore, watchRecordStore } from './api/record-store'
export { defineStoreFamily } from './api/store-family'
export { cacheStorePlugin } from './api/vue-plugin'
export { reactiveToRefs, toComputed, toWritableComputed } from './core/refs'
export { fromLists } from './lists/from-lists'
export { inBatches } from './loads/batches'
export { useEntryData } from './loads/entry-data'
export { onEntryMounted } from './hydration/entry-mounted'
export { useEntryState } from './hydration/entry-state'
export { groupBy, indexBy } from './records/indexes'

export type { FamilyRefs, StoreFamily } from './api/store-family'
export type { DataEntry, DataStore, DataStoreFactory, DataStoreOptions } from './data-types'
export type { ListMembers, ListStore, ListStoreOptions, PageContext } from './list-types'
export type {
  CacheStore, CacheStoreError, CacheStoreFactory, DefinitionOptions, EntryData, EntryRefs, GenericCacheStore,
  GenericCacheStoreFactory, Handle, LoadContext, LoadError, Options,
} from './types'
export type { StoreWrite, WriteContext, WriteManyContext } from './write-types'
