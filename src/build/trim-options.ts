// Leaves the code of unused options out of the browser's bundle. A public define function supports every option, so
// a call whose options are written out is redirected to a variant that gets only the support for those.
import type { MagicString } from 'vue/compiler-sfc'
import type { FoundDefinition } from './find-definitions'
import { textOf } from './syntax'

/** For each option that has code of its own: the export of `api/with-options` that brings it. */
const SUPPORT = new Map([
  ['gcTime', 'withLimits'],
  ['max', 'withLimits'],
  ['staleTime', 'withFreshness'],
  ['refetchInterval', 'withFreshness'],
  ['structuralSharing', 'withFreshness'],
  ['timeout', 'withTimeout'],
])

/** The define functions that have such a variant, and whether they take a data store's options. */
const LOADS_DATA = new Map([
  ['defineCacheStore', false],
  ['defineRecordStore', false],
  ['defineStoreFamily', false],
  ['defineDataStore', true],
  ['defineListStore', true],
])

/** The support that the call's options need, or `undefined` if the code does not show which options it has. */
function supportFor({ call: { name, node }, optionsPosition }: FoundDefinition): string[] | undefined {
  const args = node.arguments
  if (!LOADS_DATA.has(name) || !args.length || args.some(({ type }) => type === 'SpreadElement')) return
  const options = args[optionsPosition]
  if (!options) return []
  if (options.type !== 'ObjectExpression') return

  const needed = new Set<string>()
  for (const property of options.properties) {
    if (property.type !== 'Property' || property.computed) return
    const support = SUPPORT.get(textOf(property.key)!)
    if (support && (support === 'withLimits' || LOADS_DATA.get(name))) needed.add(support)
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
