// What each data library adds to the browser's bundle, for the same uses.
import { gzipSync } from 'node:zlib'
import { bundle } from '../bundle.ts'
import { libraryLabels } from '../libraries/contenders.ts'
import { formatCount, table } from '../report.ts'
import type { Section } from '../section.ts'

interface Imports {
  label: string
  from: string
  /** What it needs from other modules. */
  setUp?: string
  /** The names that load a record by its id. */
  byId: string
  /** The further names for a paged list with optimistic writes. */
  list: string
}

const libraries: Imports[] = [
  {
    label: libraryLabels.ours,
    from: './src/runtime/index',
    setUp: 'export { default } from "./src/runtime/nuxt/plugin.client"',
    byId: 'defineDataStore',
    list: 'defineListStore',
  },
  {
    label: `${libraryLabels.colada}, with Pinia`,
    from: '@pinia/colada',
    setUp: 'export { createPinia } from "pinia"',
    byId: 'PiniaColada, hydrateQueryCache, useQuery',
    list: 'useInfiniteQuery, useMutation, useQueryCache',
  },
  {
    label: libraryLabels.tanstack,
    from: '@tanstack/vue-query',
    byId: 'VueQueryPlugin, QueryClient, hydrate, useQuery',
    list: 'useInfiniteQuery, useMutation, useQueryClient',
  },
  // Its store has every method, whichever are used.
  { label: libraryLabels.rstore, from: '@rstore/vue', byId: 'RstorePlugin, createStore, withItemType', list: '' },
]

async function gzippedBytes({ from, setUp = '' }: Imports, names: string) {
  const code = await bundle(`${setUp}\nexport { ${names} } from "${from}"`, 'client')
  return formatCount(gzipSync(code, { level: 9 }).length)
}

export const peerSizes: Section = {
  needs: [],
  async measure() {
    const rows = await Promise.all(libraries.map(async library => [
      library.label,
      await gzippedBytes(library, library.byId),
      await gzippedBytes(library, `${library.byId}, ${library.list}`),
    ]))
    const head = ['Gzipped, B', 'Records by id', 'Also a paged list and writes']
    return { rows: [], tables: [], overview: { block: 'sizes', table: table(head, rows) } }
  },
}
