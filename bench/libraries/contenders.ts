import { readFileSync } from 'node:fs'
import { projectRoot } from '../../test/support/processes.ts'

function withVersion(title: string, packageName: string) {
  const { version } = JSON.parse(readFileSync(`${projectRoot}/node_modules/${packageName}/package.json`, 'utf8'))
  return `${title} ${version}`
}

export const libraryLabels = {
  ours: 'nuxt-cache-store',
  colada: withVersion('Pinia Colada', '@pinia/colada'),
  tanstack: withVersion('TanStack Query', '@tanstack/vue-query'),
  rstore: withVersion('rstore', '@rstore/vue'),
}

export interface Contender {
  /** Also the name of its file in `adapters`. */
  library: keyof typeof libraryLabels
  /** The export of that file. */
  adapter: string
  /** What sets it apart from the library's other contender. */
  variant?: string
}

/** Each way to write the list that is measured. */
export const contenders: Record<string, Contender> = {
  'ours': { library: 'ours', adapter: 'withEntries' },
  'ours-peek': { library: 'ours', adapter: 'withPeek', variant: 'rows through `peek`' },
  'colada-cache': { library: 'colada', adapter: 'throughCache', variant: 'edits in the cache' },
  'colada-ui': { library: 'colada', adapter: 'inUi', variant: 'edits in the UI' },
  'tanstack-cache': { library: 'tanstack', adapter: 'throughCache', variant: 'edits in the cache' },
  'tanstack-ui': { library: 'tanstack', adapter: 'inUi', variant: 'edits in the UI' },
  'rstore': { library: 'rstore', adapter: 'withCollection' },
}

/** How our rows read their item changes the speed alone, so the races and the board take one of the two ways. Each has its file in `boards`. */
export const racers = Object.keys(contenders).filter(name => name !== 'ours-peek')

export function labelOf(name: string) {
  const { library, variant } = contenders[name]!
  return variant ? `${libraryLabels[library]}, ${variant}` : libraryLabels[library]
}
