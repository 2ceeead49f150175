// `npm run size`: the bytes that the module adds to the browser's bundle. It fails past a limit.
import { gzipSync } from 'node:zlib'
import { bundle } from './bundle.ts'

const plugin = 'export { default } from "./src/runtime/nuxt/plugin.client"\n'

const bundles = [
  { name: 'The plugin and `defineCacheStore`', limit: 3200, source: `${plugin}export { defineCacheStore } from "./src/runtime/index"` },
  {
    name: 'Everything that is auto-imported',
    limit: 5500,
    source: `${plugin}export { defineCacheStore, defineRecordStore, watchRecordStore, defineStoreFamily, useEntryState, useEntryData, clearCacheStores, indexBy, reactiveToRefs, toComputed, toWritableComputed } from "./src/runtime/index"`,
  },
  { name: 'Pinia (`createPinia`, `defineStore`, `storeToRefs`)', source: 'export { createPinia, defineStore, storeToRefs } from "pinia"' },
  { name: 'vue-cache-store', source: 'export * from "vue-cache-store"' },
]

export async function measureSizes() {
  return Promise.all(bundles.map(async ({ name, limit, source }) => {
    const code = await bundle(source, 'client')
    return { name, limit, code, bytes: gzipSync(code, { level: 9 }).length }
  }))
}

if (import.meta.main) {
  for (const { name, bytes, limit } of await measureSizes()) {
    console.log(`${name}: ${bytes} bytes gzipped${limit ? `, limit ${limit}` : ''}`)
    if (limit && bytes > limit) process.exitCode = 1
  }
}
