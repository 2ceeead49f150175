// What the Nuxt module's production build imports in place of the define functions. It passes each definition the
// support for the options that it names, so that an app without `gcTime`, say, ships none of that code.
export { withFreshness } from '../data/freshness'
export { withTimeout } from '../data/timeout'
export { withLimits } from '../lifetime/limits'
export { defineCacheStoreWith } from './cache-store'
export { defineDataStoreWith } from './data-store'
export { defineListStoreWith } from './list-store'
export { defineRecordStoreWith } from './record-store'
export { defineStoreFamilyWith } from './store-family'
