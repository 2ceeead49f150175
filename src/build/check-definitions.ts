import { statSync } from 'node:fs'
import { walk } from 'oxc-walker'
import { relative } from 'pathe'
import { diagnostics, explain, stopBuild } from './diagnostics'
import type { Call } from './find-calls'
import type { FoundDefinition, FoundDefinitions } from './find-definitions'
import { findLateComposables } from './late-composables'
import { contains, isFunction, namesIn, stringOf, textOf } from './syntax'
import type { Node } from './syntax'

export interface CheckOptions {
  rootDir: string
  /** Whether the code is compiled for the server. */
  server: boolean
  /** With Nuxt's `experimental.asyncContext`, its composables work after an await. */
  asyncContext?: boolean
  warn: (message: string) => void
}

const modifiedAt = (file: string): number | undefined => statSync(file, { throwIfNoEntry: false })?.mtimeMs

const isText = (node: Node | undefined): boolean => stringOf(node) !== undefined

/** Whether a composable's key is the same for every id. */
function isKeyless({ name, node: { arguments: [first, second] } }: Call): boolean {
  if (name === 'useState') return !first || isFunction(first)
  if (name !== 'useAsyncData' && name !== 'useLazyAsyncData') return false
  // A function followed by a handler is a reactive key.
  const noHandlerFollows = !second || second.type === 'ObjectExpression' || isText(second)
  return !isText(first) && first?.type !== 'TemplateLiteral' && noHandlerFollows
}

/** The operands that a node compares by identity. */
function comparedBy(node: Node): Node[] {
  if (node.type === 'BinaryExpression' && /^[!=]==?$/.test(node.operator)) {
    const operands = [node.left, node.right]
    return operands.some(operand => operand.type === 'Literal' || textOf(operand) === 'undefined') ? [] : operands
  }
  const method = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && node.callee.property
  return method && /^(?:indexOf|lastIndexOf|includes)$/.test(textOf(method) ?? '') ? node.arguments.slice(0, 1) : []
}

/** The name of the function's first parameter, if the function compares that by identity. */
function comparedParameter(creator: Node | undefined): string | undefined {
  const name = creator && 'params' in creator ? textOf((creator.params as Node[])[0]) : undefined
  if (!name) return
  let isCompared = false
  walk(creator!, {
    enter(node) {
      if (node !== creator && 'params' in node && (node.params as Node[]).flatMap(namesIn).includes(name)) this.skip()
      isCompared ||= comparedBy(node).some(operand => operand.type === 'Identifier' && operand.name === name)
    },
  })
  return isCompared ? name : undefined
}

/** Returns a function that tells of the mistakes in one file's definitions. */
export function createChecker(options: CheckOptions): (file: string, found: FoundDefinitions) => void {
  const { rootDir, server, asyncContext, warn } = options
  const namesByFile = new Map<string, { names: string[], modified: number | undefined }>()

  function subject(file: string, definition: FoundDefinition | undefined): string {
    const path = relative(rootDir, file)
    return definition?.binding ? `store "${path}#${definition.binding}"` : path
  }

  function checkKeys(file: string, { calls, definitions }: FoundDefinitions): void {
    for (const definition of definitions) {
      const keyless = calls.find(call => contains(definition.creator, call.node) && isKeyless(call))
      if (keyless) stopBuild(diagnostics['shared-key']({ composable: keyless.name }), subject(file, definition))
    }
  }

  function checkRecords(file: string, { definitions }: FoundDefinitions): void {
    for (const definition of definitions) {
      const record = definition.call.name.endsWith('RecordStore') && comparedParameter(definition.creator)
      if (record) warn(explain(diagnostics['record-identity']({ record }), subject(file, definition)))
    }
  }

  function checkAwaits(file: string, found: FoundDefinitions): void {
    for (const { composable, place, definition } of findLateComposables(found)) {
      warn(explain(diagnostics['composable-after-await']({ composable, place }), subject(file, definition)))
    }
  }

  function checkNames(file: string, { definitions }: FoundDefinitions): void {
    const names = definitions.flatMap(({ binding, name }) => binding === undefined || name === undefined ? [] : name)
    namesByFile.set(file, { names, modified: modifiedAt(file) })
    for (const name of names) {
      // A file that was edited or deleted since may have given the name up.
      const files = [...namesByFile].flatMap(([other, seen]) =>
        seen.names
          .filter(used => used === name && seen.modified === modifiedAt(other))
          .map(() => relative(rootDir, other)),
      )
      if (files.length > 1) warn(explain(diagnostics['duplicate-name']({ files: files.sort() }), `store "${name}"`))
    }
  }

  return (file, found) => {
    checkKeys(file, found)
    checkRecords(file, found)
    if (server && !asyncContext) checkAwaits(file, found)
    checkNames(file, found)
  }
}
