import type { ESTree } from 'rolldown/utils'
import { namesIn, textOf } from './syntax'
import type { Node } from './syntax'

export interface FoundExport {
  /** `*` stands for all the names of `source`. */
  name: string
  /** The variable of this module that is exported, if it is one. */
  binding?: string
  /** The module that it is exported from. */
  source?: string
  isType?: boolean
  /** A class and an enum are each a value and a type. */
  declarationType?: 'class' | 'enum'
}

function declaredBy(node: Node): FoundExport[] {
  if (node.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id }) => namesIn(id).map(name => ({ name, binding: textOf(id) })))
  }
  // An overload's signature comes with the function itself.
  const name = node.type !== 'TSDeclareFunction' && 'id' in node && textOf(node.id as Node)
  if (!name) return []
  if (node.type === 'ClassDeclaration') return [{ name, declarationType: 'class' }]
  return [node.type === 'TSEnumDeclaration' ? { name, declarationType: 'enum' } : { name }]
}

function exportedBy(node: Node): FoundExport[] {
  if (node.type === 'ExportDefaultDeclaration') {
    const isType = node.declaration.type === 'TSInterfaceDeclaration'
    return [{ name: 'default', binding: textOf(node.declaration) ?? 'default', isType }]
  }
  if (node.type !== 'ExportNamedDeclaration' && node.type !== 'ExportAllDeclaration') return []
  const isType = node.exportKind === 'type'
  const source = node.source?.value
  if (node.type === 'ExportAllDeclaration') return [{ name: textOf(node.exported) ?? '*', source, isType }]
  if (node.declaration) return declaredBy(node.declaration).map(found => ({ ...found, isType }))
  return node.specifiers.map(({ exported, local, exportKind }) => ({
    name: textOf(exported)!,
    binding: source ? undefined : textOf(local),
    source,
    isType: isType || exportKind === 'type',
  }))
}

/** What a JavaScript or TypeScript module exports. */
export function findExports(program: ESTree.Program): FoundExport[] {
  return program.body.flatMap(exportedBy)
}
