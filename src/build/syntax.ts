import { ScopeTracker, walk } from 'oxc-walker'
import { parseSync } from 'rolldown/utils'
import type { ESTree, ParseResult } from 'rolldown/utils'

export type Node = ESTree.Node

/** The ids of the modules that are JavaScript once TypeScript and single-file components are compiled. */
export const SCRIPT_IDS: { include: RegExp, exclude: RegExp } = {
  include: /\.(?:[cm]?[jt]sx?|vue)(?:\?|$)/,
  exclude: /[?&](?:type=(?:style|template|custom)|raw|url)(?:&|$)/,
}

/** Parses a source file in the language that its extension names. */
export function parseFile(file: string, code: string): ParseResult {
  return parseSync(file.replace(/\.m?js$/, '.jsx'), code, { sourceType: 'module', preserveParens: false })
}

/** `undefined` for code with a syntax error, which is the bundler's to report. */
export function parse(code: string): ESTree.Program | undefined {
  const { program, errors } = parseFile('module.js', code)
  return errors.length ? undefined : program
}

/** Calls `enter` for each node, with its ancestors from the outermost, and the declarations that it can see. */
export function visit(
  program: ESTree.Program,
  enter: (node: Node, ancestors: Node[], scope: ScopeTracker) => void,
): void {
  // A first pass, because a name can be used above its declaration.
  const scopeTracker = new ScopeTracker({ preserveExitedScopes: true })
  walk(program, { scopeTracker })
  scopeTracker.freeze()

  const ancestors: Node[] = []
  walk(program, {
    scopeTracker,
    enter(node) {
      enter(node, ancestors, scopeTracker)
      ancestors.push(node)
    },
    leave: () => void ancestors.pop(),
  })
}

export function stringOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined
}

/** An identifier's name, or a string's value. */
export function textOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Identifier' ? node.name : stringOf(node)
}

export function isFunction(node: Node | null | undefined): boolean {
  return (
    node?.type === 'ArrowFunctionExpression'
    || node?.type === 'FunctionExpression'
    || node?.type === 'FunctionDeclaration'
  )
}

export function contains(outer: Node | null | undefined, inner: Node): boolean {
  return !!outer && outer.start <= inner.start && inner.end <= outer.end
}

/** The names that a pattern declares, in order. */
export function namesIn(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier': return [pattern.name]
    case 'ObjectPattern': return pattern.properties.flatMap(namesIn)
    case 'ArrayPattern': return pattern.elements.flatMap(namesIn)
    case 'Property': return namesIn(pattern.value)
    case 'RestElement': return namesIn(pattern.argument)
    case 'AssignmentPattern': return namesIn(pattern.left)
    default: return []
  }
}
