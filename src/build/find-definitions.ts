import type { ESTree } from 'rolldown/utils'
import { findCalls } from './find-calls'
import type { Call, ModuleCalls } from './find-calls'
import { findExports } from './find-exports'
import { contains, isFunction, namesIn, parse, stringOf, textOf } from './syntax'
import type { Node } from './syntax'

/** Each define function, with the position of its options among its arguments. Its creator stands just before. */
const OPTIONS_POSITION = new Map([
  ['defineCacheStore', 1],
  ['defineStoreFamily', 1],
  ['defineRecordStore', 2],
  ['watchRecordStore', 2],
  ['defineDataStore', 2],
  ['defineListStore', 3],
])

/** The define functions whose options may stand in the place of the creator. */
const HAS_OPTIONAL_CREATOR = new Set(['defineDataStore', 'defineListStore'])

export const DEFINE_FUNCTIONS: string[] = [...OPTIONS_POSITION.keys()]

export interface FoundDefinition {
  call: Call
  optionsPosition: number
  creator?: Node
  /** The argument that is its options, or may be. */
  options?: Node
  /**
   * What it is assigned to, such as `usePerson` or `stores.person`. Only a call that runs once, at top level, has one.
   */
  binding?: string
  /** Its `name` option, when that is written out. */
  name?: string
}

export interface FactoryCall {
  statement: Node
  /** What its result is assigned to. */
  binding: string
}

export interface FoundDefinitions extends ModuleCalls {
  /** The calls of this package's functions. */
  ourCalls: Call[]
  definitions: FoundDefinition[]
  factoryCalls: FactoryCall[]
  /** The module's export names, when all of them are definitions. */
  definitionExports?: string[]
}

function bindingOf(ancestors: Node[]): string | undefined {
  if (ancestors.some(({ type }) => /Function|Method|Class|^For|While/.test(type))) return
  return ancestors.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return 'default'
    if (node.type === 'VariableDeclarator') return namesIn(node.id)[0] ?? []
    return (node.type === 'Property' && textOf(node.key)) || []
  }).join('.')
}

function writtenName(options: Node | undefined): string | undefined {
  if (options?.type !== 'ObjectExpression') return
  for (const property of options.properties) {
    if (property.type === 'Property' && textOf(property.key) === 'name') return stringOf(property.value)
  }
}

/** The top-level statements that take the result of one of the app's own functions, which may define stores. */
function findFactoryCalls(program: ESTree.Program, { calls, awaits }: ModuleCalls, ourCalls: Call[]): FactoryCall[] {
  const isOurs = (call: Call): boolean => ourCalls.includes(call) && (!!call.source || OPTIONS_POSITION.has(call.name))
  const isOfPackage = ({ name, source = '' }: Call): boolean => name === 'defineStore' || /^(?:@?\w|#app)/.test(source)
  const libraryCalls = new Set<Node>(calls.filter(call => isOurs(call) || isOfPackage(call)).map(({ node }) => node))
  function callsFactory(node: Node | null): boolean {
    if (node?.type === 'ObjectExpression') {
      return node.properties.some(part => 'value' in part && callsFactory(part.value))
    }
    if (node?.type === 'MemberExpression') return callsFactory(node.object)
    return node?.type === 'CallExpression' && !libraryCalls.has(node)
  }

  return program.body.flatMap((statement) => {
    // Other modules would run meanwhile.
    if (awaits.some(({ node, ancestors }) => contains(statement, node) && !ancestors.some(isFunction))) return []
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (node?.type === 'ExportDefaultDeclaration' && callsFactory(node.declaration)) {
      return { statement, binding: 'default' }
    }
    const first = node?.type === 'VariableDeclaration' && node.declarations.find(({ init }) => callsFactory(init))
    return first ? { statement, binding: namesIn(first.id)[0] ?? '' } : []
  })
}

/**
 * Finds the calls of our define functions in a JavaScript module. `isOurs` says whether an import's source is this
 * package.
 */
export function findDefinitions(code: string, isOurs: (source: string) => boolean): FoundDefinitions {
  const program = parse(code)
  if (!program) return { calls: [], awaits: [], ourCalls: [], definitions: [], factoryCalls: [] }
  const { calls, awaits } = findCalls(program)
  const ourCalls = calls.filter(({ source }) => source === undefined || isOurs(source))
  const definitions: FoundDefinition[] = []
  const assigned = new Set<string | undefined>()
  const taken = new Map<string, number>()

  for (const call of ourCalls) {
    const { args, ancestors } = call
    const optionsPosition = OPTIONS_POSITION.get(call.name)
    if (optionsPosition === undefined) continue

    const hasRoom = args.length <= optionsPosition + 1 && args.every(({ type }) => type !== 'SpreadElement')
    let binding = hasRoom ? bindingOf(ancestors) : undefined
    if (binding !== undefined) {
      if (/^(?:VariableDeclarator|ExportDefaultDeclaration)$/.test(ancestors.at(-1)!.type)) assigned.add(binding)
      const count = (taken.get(binding) ?? 0) + 1
      taken.set(binding, count)
      if (count > 1) binding += `~${count}`
    }
    const creator = args[optionsPosition - 1]
    const mayBeOptions = HAS_OPTIONAL_CREATOR.has(call.name) && !isFunction(creator) && textOf(creator) !== 'undefined'
    const options = args[optionsPosition] ?? (mayBeOptions ? creator : undefined)
    definitions.push({ call, optionsPosition, creator, options, binding, name: writtenName(options) })
  }

  const exported = findExports(program)
  const onlyDefinitions = exported.length > 0 && exported.every(({ binding }) => assigned.has(binding))
  return {
    calls,
    awaits,
    ourCalls,
    definitions,
    factoryCalls: findFactoryCalls(program, { calls, awaits }, ourCalls),
    definitionExports: onlyDefinitions ? exported.map(({ name }) => name).sort() : undefined,
  }
}
