// Leaves the code of unused options out of the browser's bundle. A public define function supports every option, so
// a call whose options are written out is redirected to a variant that gets only the support for those.
import type { MagicString } from 'vue/compiler-sfc'
import type * as withOptions from '../runtime/api/with-options'
import type { ListStoreOptions } from '../runtime/list-types'
import type { DataStoreOptions } from '../runtime/data-types'
import type { DefinitionOptions, LoadOptions } from '../runtime/types'
import type { FoundDefinition } from './find-definitions'
import { textOf } from './syntax'

type Support = Extract<keyof typeof withOptions, `with${string}`>

/**
 * Every option, with the export of `api/with-options` that has its code, or `null` if it needs none. An option that is
 * missing here fails the type check.
 */
const OF_EVERY_STORE = {
  name: null,
  hydrate: null,
  autoMountAndUnMount: null,
  autoClearUnused: null,
  gcTime: 'withLimits',
  max: 'withLimits',
} satisfies Record<keyof DefinitionOptions, Support | null>

const OF_LOADS = {
  ...OF_EVERY_STORE,
  key: null,
  server: 'withBrowserOnly',
  staleTime: 'withFreshness',
  refetchInterval: 'withFreshness',
  structuralSharing: 'withFreshness',
  timeout: null,
} satisfies Record<keyof LoadOptions | 'key', Support | null>

const OF_DATA_STORE = {
  ...OF_LOADS,
  detailFields: 'withDetailFields',
} satisfies Record<keyof DataStoreOptions, Support | null>

const OF_LIST_STORE = {
  ...OF_LOADS,
  where: 'withWhere',
  sort: 'withSort',
  maxPages: 'withMaxPages',
} satisfies Record<keyof ListStoreOptions, Support | null>

/** The define functions that have such a variant, each with its options. */
const OPTIONS_OF = new Map<string, Record<string, Support | null>>([
  ['defineCacheStore', OF_EVERY_STORE],
  ['defineRecordStore', OF_EVERY_STORE],
  ['defineStoreFamily', OF_EVERY_STORE],
  ['defineDataStore', OF_DATA_STORE],
  ['defineListStore', OF_LIST_STORE],
])

/** The support that the call's options need, or `undefined` if the code does not show which options it has. */
function supportFor({ call: { name, node }, options }: FoundDefinition): string[] | undefined {
  const table = OPTIONS_OF.get(name)
  if (!table || !node.arguments.length || node.arguments.some(({ type }) => type === 'SpreadElement')) return
  if (!options) return []
  if (options.type !== 'ObjectExpression') return

  const needed = new Set<string>()
  for (const property of options.properties) {
    if (property.type !== 'Property' || property.computed) return
    const option = textOf(property.key)!
    if (Object.hasOwn(table, option) && table[option]) needed.add(table[option])
  }
  return [...needed]
}

export function trimOptions(output: MagicString, definitions: FoundDefinition[], runtimeDir: string): void {
  const imports = new Set<string>()
  for (const definition of definitions) {
    const supports = supportFor(definition)
    if (!supports) continue
    const { name, node: { callee } } = definition.call
    for (const imported of [`${name}With`, ...supports]) imports.add(`${imported} as __${imported}`)
    // `bind` leaves the call's own parentheses, and the comments in them, as they are.
    output.overwrite(callee.start, callee.end, `__${name}With.bind(0, [${supports.map(support => `__${support}`)}])`)
  }
  if (imports.size) {
    output.append(
      `\nimport { ${[...imports].join(', ')} } from ${JSON.stringify(`${runtimeDir}/api/with-options`)}\n`,
    )
  }
}
