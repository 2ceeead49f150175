// `npm run size`: the bytes that the module adds to the browser's bundle. It fails past a limit.
import { gzipSync } from 'node:zlib'
import { bundle } from './bundle.ts'

const plugin = 'export { default } from "./src/runtime/nuxt/plugin.client"\n'

const autoImported = [
  'defineCacheStore', 'defineRecordStore', 'watchRecordStore', 'defineDataStore', 'defineStoreFamily', 'useEntryState', 'useEntryData', 'onEntryMounted',
  'clearCacheStores', 'indexBy', 'groupBy', 'inBatches', 'reactiveToRefs', 'toComputed', 'toWritableComputed',
]

// `target` is the size that we want. `limit` is just above today's, and keeps it from growing unnoticed.
const bundles = [
  { name: 'The plugin and `defineCacheStore`', target: 4000, limit: 5400, source: `${plugin}export { defineCacheStore } from "./src/runtime/index"` },
  {
    name: 'Everything that is auto-imported',
    target: 8500,
    limit: 12_700,
    source: `${plugin}export { ${autoImported} } from "./src/runtime/index"`,
  },
  { name: 'Pinia (`createPinia`, `defineStore`, `storeToRefs`)', source: 'export { createPinia, defineStore, storeToRefs } from "pinia"' },
  { name: 'vue-cache-store', source: 'export * from "vue-cache-store"' },
]

export async function measureSizes() {
  return Promise.all(bundles.map(async ({ name, target, limit, source }) => {
    const code = await bundle(source, 'client')
    return { name, target, limit, code, bytes: gzipSync(code, { level: 9 }).length }
  }))
}

if (import.meta.main) {
  for (const { name, bytes, limit } of await measureSizes()) {
    console.log(`${name}: ${bytes} bytes gzipped${limit ? `, limit ${limit}` : ''}`)
    if (limit && bytes > limit) process.exitCode = 1
  }
}
