import { statSync } from 'node:fs'
import { relative } from 'pathe'
import { diagnostics, explain } from './diagnostics'
import type { Call } from './find-calls'
import type { FoundDefinition, FoundDefinitions } from './find-definitions'
import { findLateComposables } from './late-composables'
import { contains, isFunction, stringOf } from './syntax'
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

/** Returns a function that warns of the mistakes in one file's definitions. */
export function createChecker(options: CheckOptions): (file: string, found: FoundDefinitions) => void {
  const { rootDir, server, asyncContext, warn } = options
  const namesByFile = new Map<string, { names: string[], modified: number | undefined }>()

  function subject(file: string, definition: FoundDefinition | undefined): string {
    const path = relative(rootDir, file)
    return definition?.binding ? `store "${path}#${definition.binding}"` : path
  }

  function checkKeys(file: string, { calls, definitions }: FoundDefinitions): void {
    for (const definition of definitions) {
      const keyless = calls.filter(call => contains(definition.creator, call.node) && isKeyless(call))
      for (const composable of new Set(keyless.map(({ name }) => name))) {
        warn(explain(diagnostics['shared-key']({ composable }), subject(file, definition)))
      }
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
    if (server && !asyncContext) checkAwaits(file, found)
    checkNames(file, found)
  }
}
