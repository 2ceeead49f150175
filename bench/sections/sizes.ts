// What each data library adds to the browser's bundle, for the same uses.
import { gzipSync } from 'node:zlib'
import { bundle } from '../bundle.ts'
import { libraryLabels } from '../libraries/contenders.ts'
import { formatCount, table, targetTable } from '../report.ts'
import type { Section } from '../section.ts'
import { appWith, measureSizes } from '../size.ts'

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

const peers: Imports[] = [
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
  {
    label: `${libraryLabels['tanstack-db']}, with its query collection`,
    from: '@tanstack/vue-db',
    setUp: 'export { queryCollectionOptions } from "@tanstack/query-db-collection"\nexport { QueryClient } from "@tanstack/query-core"',
    byId: 'createCollection, eq, useLiveQuery',
    list: 'useLiveInfiniteQuery',
  },
]

const exporting = ({ from, setUp = '' }: Imports, names: string) => `${setUp}\nexport { ${names} } from "${from}"`

// Ours are calls, since the module's build leaves out the code of the options that a definition does not name.
const rowStore = 'export const useRows = defineDataStore(window.loader)\n'
const listStore = 'export const useList = defineListStore(useRows, window.loadPage)\n'

const libraries = [
  { label: libraryLabels.ours, sources: [appWith(rowStore), appWith(rowStore + listStore)] },
  ...peers.map(peer => ({ label: peer.label, sources: [exporting(peer, peer.byId), exporting(peer, `${peer.byId}, ${peer.list}`)] })),
]

const gzippedBytes = async (source: string) => formatCount(gzipSync(await bundle(source, 'client'), { level: 9 }).length)

export const sizes: Section = {
  needs: [],
  async measure() {
    const measured = await Promise.all(libraries.map(async ({ label, sources }) => [label, ...await Promise.all(sources.map(gzippedBytes))]))
    const [ours, ...others] = measured
    const rows = (await measureSizes()).map(({ name, bytes, target }) => ({ work: name, measured: bytes, unit: 'B', target }))
    return {
      rows,
      table: `${table(['Gzipped, B', 'Records by id', 'Also a paged list and writes'], measured)}\n\n${targetTable(rows, 'Gzipped')}`,
      headline: {
        work: 'A paged list with writes: gzipped bytes in the browser',
        ours: ours![2]!,
        others: others.map(([label, , withList]) => `${label}: ${withList}`).join('; '),
      },
    }
  },
}
