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
  { name: 'The plugin and `defineCacheStore`', limit: 6200, source: appWith(likes) },
  {
    name: 'The README\'s example',
    target: 16_000,
    limit: 18_550,
    source: appWith(`${likes}export const useUsers = defineDataStore(inBatches(window.loader))`),
  },
  {
    name: 'A list with writes and `staleTime`',
    target: 22_000,
    limit: 25_700,
    source: appWith(`export const useRows = defineDataStore(window.loader, { staleTime: 1 })
      export const useList = defineListStore(useRows, window.loadPage, { staleTime: 1 })`),
  },
  {
    name: 'The manual\'s set-up: that list, with `inBatches`, `gcTime` and `where`',
    limit: 27_250,
    source: appWith(`export const useRows = defineDataStore(inBatches(window.loader), { gcTime: 1, staleTime: 1 })
      export const useList = defineListStore(useRows, window.loadPage, { gcTime: 1, staleTime: 1, where: window.where })`),
  },
  {
    name: 'Everything that is auto-imported',
    limit: 34_100,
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
  for (const { name, bytes, target, limit } of await measureSizes()) {
    const verdict = target && `target ${target} ${bytes > target ? `missed by ${bytes - target}` : 'met'}`
    console.log([`${name}: ${bytes} bytes gzipped`, limit && `limit ${limit}`, verdict].filter(Boolean).join(', '))
    if (limit && bytes > limit) process.exitCode = 1
  }
}
