import {
  addImports, addTemplate, getLayerDirectories, resolveAlias, resolveFiles, updateTemplates, useLogger,
} from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { relative, resolve } from 'pathe'
import type { Import } from 'unimport'
import { createImporterRefresher } from './refresh-importers'
import { scanExports, STORE_EXTENSIONS } from './scan-exports'

const functions = [
  'defineCacheStore', 'defineRecordStore', 'watchRecordStore', 'defineStoreFamily', 'defineDataStore', 'defineListStore',
  'useEntryState', 'useEntryData', 'onEntryMounted', 'clearCacheStores', 'invalidateCacheStores', 'cacheStoreWrites',
  'indexBy', 'groupBy', 'inBatches', 'fromLists', 'reactiveToRefs', 'toComputed', 'toWritableComputed',
]

const types = [
  'CacheStore', 'CacheStoreFactory', 'GenericCacheStore', 'GenericCacheStoreFactory',
  'DataEntry', 'DataStoreFactory', 'PageContext', 'StoreWrite',
]

/** Lets an app keep its own `indexBy`, or another library's. */
const LOWEST_PRIORITY = -1000

export function addApiImports(from: string): void {
  addImports([
    ...functions.map(name => ({ name, from, priority: LOWEST_PRIORITY })),
    ...types.map(name => ({ name, from, priority: LOWEST_PRIORITY, type: true })),
  ])
}

/** The folders to scan, the app's first. */
export function resolveStoreDirs(nuxt: Nuxt, dirs: string[]): string[] {
  const bases = getLayerDirectories(nuxt).flatMap(({ app, root }) => [app, root])
  return [...new Set(bases.flatMap(base => dirs.map(dir => resolve(base, resolveAlias(dir, nuxt.options.alias)))))]
}

/** Every export of the folders. Of two with one name, the earlier folder's wins. */
async function scanStoreDirs(dirs: string[], scanFile: (file: string) => Promise<Import[]>): Promise<Import[]> {
  const imports: Import[] = []
  for (const [index, dir] of dirs.entries()) {
    const files = await resolveFiles(dir, `**/*.{${STORE_EXTENSIONS}}`, {
      ignore: ['**/*.d.{ts,mts}', '**/*.{spec,test,spec-d,test-d}.*', '**/{node_modules,__tests__,__mocks__}/**'],
    })
    for (const file of files) {
      for (const found of await scanFile(file)) imports.push({ ...found, priority: -index })
    }
  }
  return imports
}

/** For development: a file that is being edited keeps its last exports while it cannot be read. */
function createLenientScanner(): (file: string) => Promise<Import[]> {
  const known = new Map<string, Import[]>()
  return async (file) => {
    await scanExports(file).then(imports => known.set(file, imports), error => useLogger().warn(error.message))
    return known.get(file) ?? []
  }
}

const isInside = (path: string, dir: string): boolean => path.startsWith(`${dir}/`)

/** Makes Nuxt collect its imports again when the folders' exports change. It does so whenever a template changes. */
function followExports(nuxt: Nuxt, dirs: string[], scan: () => Promise<Import[]>, forgetScan: () => void): void {
  const filename = 'cache-store-exports.json'
  addTemplate({ filename, getContents: async () => JSON.stringify(await scan()) })
  nuxt.hook('builder:watch', async (_event, path) => {
    const file = resolve(nuxt.options.srcDir, path)
    // Any file may be one that a store's file exports from.
    forgetScan()
    if (dirs.some(dir => isInside(file, dir))) {
      await updateTemplates({ filter: template => template.filename === filename })
    }
  })
}

/**
 * Auto-imports the folders' exports, and follows them while `nuxt dev` runs. `addImportsDir` would skip sub-folders,
 * read a path as a glob, rank layers only inside their app directory, and restart Nuxt when a folder appears.
 */
export function addStoreImports(nuxt: Nuxt, dirs: string[]): void {
  // One scan serves the template and the imports, until a file changes.
  let scanned: Promise<Import[]> | undefined
  const scanFile = nuxt.options.dev ? createLenientScanner() : scanExports
  // Nuxt edits the imports that it is given.
  const scan = async (): Promise<Import[]> => structuredClone(await (scanned ??= scanStoreDirs(dirs, scanFile)))
  const refreshImporters = nuxt.options.dev ? createImporterRefresher(nuxt) : undefined

  nuxt.hook('imports:extend', async (imports) => {
    const found = await scan()
    // Nuxt or another module may scan one of the folders too.
    const others = imports.filter(({ from }) => !dirs.some(dir => isInside(from, dir)))
    imports.splice(0, imports.length, ...others, ...found)
    refreshImporters?.(found)
  })
  if (nuxt.options.dev) followExports(nuxt, dirs, scan, () => scanned = undefined)

  const outside = dirs.filter(dir => !isInside(dir, nuxt.options.srcDir))
  // Without the slash, Nuxt would restart when the folder is created or deleted.
  nuxt.options.watch.push(...outside.map(dir => `${dir}/`))
  nuxt.hook('prepare:types', ({ tsConfig }) => {
    tsConfig.include?.push(...outside.map(dir => `${relative(nuxt.options.buildDir, dir)}/**/*`))
  })
}
