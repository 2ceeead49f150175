import { readFileSync } from 'node:fs'
import { projectRoot } from '../../test/support/processes.ts'

function withVersion(title: string, packageName: string) {
  const { version } = JSON.parse(readFileSync(`${projectRoot}/node_modules/${packageName}/package.json`, 'utf8'))
  return `${title} ${version}`
}

export const libraryLabels = {
  'ours': 'nuxt-cache-store',
  'colada': withVersion('Pinia Colada', '@pinia/colada'),
  'tanstack': withVersion('TanStack Query', '@tanstack/vue-query'),
  'rstore': withVersion('rstore', '@rstore/vue'),
  'tanstack-db': withVersion('TanStack DB', '@tanstack/db'),
}

type Contest = 'races' | 'data-list' | 'board'

export interface Contender {
  /** Also the name of its file in `adapters`. */
  library: keyof typeof libraryLabels
  /** The export of that file. One that has none plays only the board's races. */
  adapter?: string
  /** What sets it apart from the library's other contenders. */
  variant?: string
  /** Where it takes part, if that is not everywhere. */
  only?: Contest[]
}

/** Each way to write the list and the board. One that has a board has the file of its name in `boards`. */
export const contenders: Record<string, Contender> = {
  'ours': { library: 'ours', adapter: 'withEntries' },
  // How a row reads its item changes the speed alone.
  'ours-peek': { library: 'ours', adapter: 'withPeek', variant: 'rows through `peek`', only: ['data-list'] },
  // An edit is timed before its answer, so the reload changes the races alone.
  'ours-reload': { library: 'ours', adapter: 'withReloads', variant: 'reloads after a write', only: ['races'] },
  'colada-cache': { library: 'colada', adapter: 'throughCache', variant: 'edits in the cache' },
  'colada-ui': { library: 'colada', adapter: 'inUi', variant: 'edits in the UI' },
  'tanstack-cache': { library: 'tanstack', adapter: 'throughCache', variant: 'edits in the cache' },
  'tanstack-ui': { library: 'tanstack', adapter: 'inUi', variant: 'edits in the UI' },
  'rstore': { library: 'rstore', adapter: 'withCollection' },
  'tanstack-db': { library: 'tanstack-db', only: ['races', 'board'] },
}

export const contendersIn = (contest: Contest) => Object.keys(contenders).filter(name => contenders[name]!.only?.includes(contest) ?? true)

export const racers = contendersIn('races')

export function labelOf(name: string) {
  const { library, variant } = contenders[name]!
  return variant ? `${libraryLabels[library]}, ${variant}` : libraryLabels[library]
}
