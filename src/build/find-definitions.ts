import type { CallExpression, Node, Program } from '@babel/types'
import { babelParse, extractIdentifiers, walk } from 'vue/compiler-sfc'

/** Each define function, with the position of its options among its arguments. */
const OPTIONS_POSITION = new Map([['defineCacheStore', 1], ['defineStoreFamily', 1], ['defineRecordStore', 2], ['watchRecordStore', 2], ['defineDataStore', 2]])

export const DEFINE_FUNCTIONS: RegExp = new RegExp(`\\b(?:${[...OPTIONS_POSITION.keys()].join('|')})\\b`)

export interface FoundDefinition {
  call: CallExpression
  optionsPosition: number
  /** What it is assigned to, such as `usePerson` or `stores.person`. Only a call that runs once, at top level, has one. */
  binding?: string
  /** Its `name` option, when that is written out. */
  name?: string
  /** Composables in its creator whose key is the same for every id. */
  keyless: string[]
}

export interface FoundDefinitions {
  definitions: FoundDefinition[]
  /** The module's export names, when all of them are definitions. */
  definitionExports?: string[]
}

function visit(root: Node, enter: (node: Node, ancestors: Node[]) => void): void {
  const ancestors: Node[] = []
  walk(root, {
    enter(node: Node) {
      enter(node, ancestors)
      ancestors.push(node)
    },
    leave: () => ancestors.pop(),
  })
}

function textOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : node?.type === 'StringLiteral' ? node.value : undefined
}

/** What each top-level name stands for: one of our exports, `*` for all of them, or `undefined` for anything else. */
function topLevelNames(program: Program, isOurs: (source: string) => boolean): Map<string, string | undefined> {
  const names = new Map<string, string | undefined>()
  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement
    if (node?.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) {
        const imported = specifier.type === 'ImportSpecifier' ? textOf(specifier.imported) : '*'
        names.set(specifier.local.name, isOurs(node.source.value) ? imported : undefined)
      }
    }
    if (node?.type === 'FunctionDeclaration' && node.id) names.set(node.id.name, undefined)
    if (node?.type === 'VariableDeclaration') {
      for (const { name } of node.declarations.flatMap(({ id }) => extractIdentifiers(id))) names.set(name, undefined)
    }
  }
  return names
}

function calleeOf({ callee }: CallExpression, names: Map<string, string | undefined>): string | undefined {
  if (callee.type === 'Identifier') return names.has(callee.name) ? names.get(callee.name) : callee.name
  if (callee.type === 'MemberExpression' && names.get(textOf(callee.object) ?? '') === '*') return textOf(callee.property)
}

function bindingOf(ancestors: Node[]): string | undefined {
  if (ancestors.some(({ type }) => /Function|Method|Class|^For|While/.test(type))) return
  return ancestors.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return 'default'
    if (node.type === 'VariableDeclarator') return extractIdentifiers(node.id)[0]?.name ?? []
    return (node.type === 'ObjectProperty' && textOf(node.key)) || []
  }).join('.')
}

function writtenName(options: Node | undefined): string | undefined {
  if (options?.type !== 'ObjectExpression') return
  for (const property of options.properties) {
    if (property.type === 'ObjectProperty' && textOf(property.key) === 'name' && property.value.type === 'StringLiteral') return property.value.value
  }
}

const isFunction = (node: Node | undefined): boolean => node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression'

function keylessCalls(creator: Node | undefined): string[] {
  const found = new Set<string>()
  if (!creator) return []
  visit(creator, (node) => {
    if (node.type !== 'CallExpression') return
    const name = textOf(node.callee)
    const [first, second] = node.arguments
    if (name === 'useState' && (!first || isFunction(first))) found.add(name)
    // A function followed by a handler is a reactive key.
    const noHandlerFollows = !second || second.type === 'ObjectExpression' || second.type === 'StringLiteral'
    if ((name === 'useAsyncData' || name === 'useLazyAsyncData') && first?.type !== 'StringLiteral' && first?.type !== 'TemplateLiteral' && noHandlerFollows) found.add(name)
  })
  return [...found]
}

/** Pairs each export's name with the binding behind it. `undefined` for an export with no plain binding. */
function exportsOf(program: Program): [exported: string, binding: string | undefined][] {
  return program.body.flatMap((node): [string, string | undefined][] => {
    if (node.type === 'ExportAllDeclaration') return [['*', undefined]]
    if (node.type === 'ExportDefaultDeclaration') return [['default', textOf(node.declaration) ?? 'default']]
    if (node.type !== 'ExportNamedDeclaration') return []
    if (node.declaration?.type === 'VariableDeclaration') return node.declaration.declarations.map(({ id }) => [textOf(id) ?? '', textOf(id)])
    if (node.declaration) return [['', undefined]]
    return node.specifiers.map(specifier => [textOf(specifier.exported)!, specifier.type === 'ExportSpecifier' && !node.source ? specifier.local.name : undefined])
  })
}

/** Finds the calls of our define functions in a JavaScript module. `isOurs` says whether an import's source is this package. */
export function findDefinitions(code: string, isOurs: (source: string) => boolean): FoundDefinitions {
  const { program } = babelParse(code, { sourceType: 'module', plugins: ['jsx', 'decorators'] })
  const names = topLevelNames(program, isOurs)
  const definitions: FoundDefinition[] = []
  const assigned = new Set<string | undefined>()
  const taken = new Map<string, number>()

  visit(program, (call, ancestors) => {
    if (call.type !== 'CallExpression') return
    const optionsPosition = OPTIONS_POSITION.get(calleeOf(call, names) ?? '')
    if (optionsPosition === undefined) return

    const hasRoom = call.arguments.length <= optionsPosition + 1 && call.arguments.every(({ type }) => type !== 'SpreadElement')
    let binding = hasRoom ? bindingOf(ancestors) : undefined
    if (binding !== undefined) {
      if (/^(?:VariableDeclarator|ExportDefaultDeclaration)$/.test(ancestors.at(-1)!.type)) assigned.add(binding)
      const count = (taken.get(binding) ?? 0) + 1
      taken.set(binding, count)
      if (count > 1) binding += `~${count}`
    }
    const name = writtenName(call.arguments[optionsPosition])
    definitions.push({ call, optionsPosition, binding, name, keyless: keylessCalls(call.arguments[optionsPosition - 1]) })
  })

  const exported = exportsOf(program)
  const onlyDefinitions = exported.length > 0 && exported.every(([, binding]) => assigned.has(binding))
  return { definitions, definitionExports: onlyDefinitions ? exported.map(([name]) => name).sort() : undefined }
}
