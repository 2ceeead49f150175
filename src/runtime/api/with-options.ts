// What the Nuxt module's production build imports in place of the define functions. It passes each definition the
// support for the options that it names, so that an app without `gcTime`, say, ships none of that code.
export { withLimits } from '../lifetime/limits'
export { withMaxPages } from '../lists/max-pages'
export { withSort } from '../lists/sort'
export { withWhere } from '../lists/where'
export { withBrowserOnly } from '../loads/browser-only'
export { withDetailFields } from '../loads/detail-fields'
export { withFreshness } from '../loads/freshness'
export { defineCacheStoreWith } from './cache-store'
export { defineDataStoreWith } from './data-store'
export { defineListStoreWith } from './list-store'
export { defineRecordStoreWith } from './record-store'
export { defineStoreFamilyWith } from './store-family'
