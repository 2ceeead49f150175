import type { ScopeTracker } from 'oxc-walker'
import type { ESTree } from 'rolldown/utils'
import { isFunction, textOf, visit } from './syntax'
import type { Node } from './syntax'

export interface Located<T extends Node = Node> {
  node: T
  /** From the outermost. */
  ancestors: Node[]
}

/** A call of a function that is imported, or left to auto-imports. */
export interface Call extends Located<ESTree.CallExpression> {
  /** The name under which the function is exported. */
  name: string
  /** The module that it is imported from. An auto-import that is not injected yet has none. */
  source?: string
  /** The arguments, with the function itself in place of the name of one that this module declares. */
  args: Node[]
}

export interface ModuleCalls {
  calls: Call[]
  /** Each `await` and `for await`. */
  awaits: Located[]
}

function importBehind(
  { callee }: ESTree.CallExpression,
  scope: ScopeTracker,
): Pick<Call, 'name' | 'source'> | undefined {
  const root = callee.type === 'MemberExpression' ? callee.object : callee
  if (root.type !== 'Identifier') return
  const declaration = scope.getDeclaration(root.name)
  if (!declaration) return root === callee ? { name: root.name } : undefined
  if (declaration.type !== 'Import') return

  const { node: specifier, importNode } = declaration
  const member = callee.type === 'MemberExpression' ? textOf(callee.property) : undefined
  const name = specifier.type === 'ImportSpecifier' ? root === callee && textOf(specifier.imported) : member
  return name ? { name, source: importNode.source.value } : undefined
}

function functionBehind(argument: Node, scope: ScopeTracker): Node {
  const declaration = argument.type === 'Identifier' ? scope.getDeclaration(argument.name) : undefined
  if (declaration?.type === 'Function') return declaration.node
  if (declaration?.type !== 'Variable') return argument
  const value = declaration.variableNode.declarations.find(({ id }) => id === declaration.node)?.init
  return isFunction(value) ? value! : argument
}

export function findCalls(program: ESTree.Program): ModuleCalls {
  const found: ModuleCalls = { calls: [], awaits: [] }
  visit(program, (node, ancestors, scope) => {
    if (node.type === 'AwaitExpression') found.awaits.push({ node, ancestors: [...ancestors] })
    if (node.type === 'ForOfStatement' && node.await) {
      found.awaits.push({ node: node.right, ancestors: [...ancestors, node] })
    }
    if (node.type !== 'CallExpression') return
    const imported = importBehind(node, scope)
    if (imported) {
      found.calls.push({
        ...imported,
        node,
        ancestors: [...ancestors],
        args: node.arguments.map(argument => functionBehind(argument, scope)),
      })
    }
  })
  return found
}
