// `npm run size`: the bytes that the module adds to the browser's bundle. It fails past a limit.
import { gzipSync } from 'node:zlib'
import { bundle } from './bundle.ts'

const plugin = 'export { default } from "./src/runtime/nuxt/plugin.client"\n'

const autoImported = [
  'defineCacheStore', 'defineRecordStore', 'watchRecordStore', 'defineDataStore', 'defineListStore', 'defineStoreFamily',
  'useEntryState', 'useEntryData', 'onEntryMounted', 'clearCacheStores', 'invalidateCacheStores', 'cacheStoreWrites',
  'indexBy', 'groupBy', 'inBatches', 'reactiveToRefs', 'toComputed', 'toWritableComputed',
]

/** An app with the plugin and these definitions. */
export function appWith(definitions: string): string {
  return `${plugin}import { ${autoImported} } from "./src/runtime/index"\n${definitions}`
}

const likes = 'export const useLikes = defineCacheStore(window.creator)\n'

// `target` is the size that we want. `limit` is just above today's, and keeps it from growing unnoticed.
const bundles = [
  { name: 'The plugin and `defineCacheStore`', limit: 5900, source: appWith(likes) },
  {
    name: 'The README\'s example',
    target: 10_000,
    limit: 16_250,
    source: appWith(`${likes}export const useUsers = defineDataStore(inBatches(window.loader))`),
  },
  {
    name: 'A list with writes and `staleTime`',
    target: 11_900,
    limit: 23_000,
    source: appWith(`export const useRows = defineDataStore(window.loader, { staleTime: 1 })
      export const useList = defineListStore(useRows, window.loadPage, { staleTime: 1 })`),
  },
  {
    name: 'Everything that is auto-imported',
    target: 15_500,
    limit: 29_050,
    source: `${plugin}export { ${autoImported} } from "./src/runtime/index"`,
  },
  {
    name: 'Pinia (`createPinia`, `defineStore`, `storeToRefs`)',
    source: 'export { createPinia, defineStore, storeToRefs } from "pinia"',
  },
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
