import { addBuildPlugin, addPlugin, resolvePath } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { walk } from 'oxc-walker'
import type { ESTree } from 'rolldown/utils'
import { createUnplugin } from 'unplugin'
import { MagicString } from 'vue/compiler-sfc'
import { namesIn, parse, SCRIPT_IDS, stringOf, textOf } from './syntax'

/**
 * For each package, the function of the runtime that wraps it, and the exports that this replaces.
 * Pinia Colada is here because the server build leaves it external, where its own `defineStore` is out of reach.
 */
const PACKAGES = new Map([
  ['pinia', { wrap: 'wrapPinia', names: ['defineStore', 'getActivePinia', 'setActivePinia'] }],
  ['@pinia/colada', { wrap: 'wrapColada', names: ['useQueryCache', 'useMutationCache'] }],
])

const MENTIONS_PACKAGE = /["'](?:pinia|@pinia\/colada)["']/

function exportedNames(program: ESTree.Program): (string | undefined)[] {
  return program.body.flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration') return []
    const { declaration, specifiers } = node
    if (declaration?.type === 'VariableDeclaration') return declaration.declarations.flatMap(({ id }) => namesIn(id))
    return declaration && 'id' in declaration
      ? textOf(declaration.id)
      : specifiers.map(({ exported }) => textOf(exported))
  })
}

/**
 * Makes a module use the wrapped exports in place of Pinia's. The module still imports the package itself,
 * so it gets the same copy as before, and an app that imports no Pinia gets no wrapper.
 */
export function redirectPinia(
  code: string,
  wrappersFile: string,
): { code: string, map: ReturnType<MagicString['generateMap']> } | undefined {
  const program = parse(code)
  if (!program) return
  const output = new MagicString(code)
  const imports = new Set<string>()
  const declarations: string[] = []
  const exported = new Set(exportedNames(program))

  function wrapperOf(source: string): string {
    const { wrap } = PACKAGES.get(source)!
    imports.add(`import { ${wrap} as __${wrap} } from ${JSON.stringify(wrappersFile)};`)
    return `__${wrap}`
  }

  /** Declares `local` as a wrapped export or, with no `name`, as the wrapped package. */
  function declare(local: string, source: string, name?: string): void {
    const wrapper = wrapperOf(source)
    imports.add(`import * as ${wrapper}Source from ${JSON.stringify(source)};`)
    const wrapped = `${wrapper}(${wrapper}Source)`
    if (!name) declarations.push(`const ${local} = ${wrapped};`)
    // A store has properties, such as `$id`.
    else if (name.startsWith('use')) declarations.push(`const ${local} = ${wrapped}.${name};`)
    // Hoisted, as the import was, for modules that import each other. Marked as free of side effects, it would lose its
    // imports in webpack.
    else declarations.push(`function ${local}(...args) { return ${wrapped}.${name}(...args) }`)
  }

  function reexport(as: string, source: string, name?: string): void {
    const local = `__wrapped${declarations.length}`
    declare(local, source, name)
    declarations.push(`export { ${local} as ${as} };`)
  }

  const written = ({ start, end }: ESTree.Span): string => code.slice(start, end)

  for (const node of program.body) {
    const source = 'source' in node ? node.source?.value : undefined
    const names = source && PACKAGES.get(source)?.names
    if (!names) continue

    if (node.type === 'ImportDeclaration') {
      for (const specifier of node.specifiers) {
        const { local, start, end } = specifier
        const name = specifier.type === 'ImportSpecifier' ? textOf(specifier.imported) : undefined
        if (specifier.type === 'ImportDefaultSpecifier' || (name && !names.includes(name))) continue
        output.overwrite(start, end, `${name ?? '*'} as __unwrapped${start}`)
        declare(local.name, source, name)
      }
    }
    else if (node.type === 'ExportNamedDeclaration') {
      const replaced = node.specifiers.filter(({ local }) => names.includes(textOf(local)!))
      if (!replaced.length) continue
      const kept = node.specifiers.filter(specifier => !replaced.includes(specifier))
      output.overwrite(
        node.start,
        node.end,
        `export { ${kept.map(written).join(', ')} } from ${JSON.stringify(source)};`,
      )
      for (const specifier of replaced) reexport(written(specifier.exported), source, textOf(specifier.local))
    }
    else if (node.type === 'ExportAllDeclaration' && node.exported) {
      output.overwrite(node.start, node.end, ';')
      reexport(written(node.exported), source)
    }
    else {
      for (const name of names.filter(name => !exported.has(name))) {
        exported.add(name)
        reexport(name, source, name)
      }
    }
  }

  walk(program, {
    enter(node) {
      const source = node.type === 'ImportExpression' ? stringOf(node.source) : undefined
      if (source && PACKAGES.has(source)) output.appendLeft(node.end, `.then(${wrapperOf(source)})`)
    },
  })

  if (!imports.size) return
  output.appendLeft(program.hashbang ? program.hashbang.end + 1 : 0, `${[...imports, ...declarations].join('\n')}\n`)
  return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) }
}

/** Gives every `useStore()` in the server's bundle its own request's Pinia, or else leaves Pinia's exports alone. */
export async function addRequestPinia(nuxt: Nuxt, runtimeDir: string, isolate: boolean): Promise<void> {
  // A family's watchers are ours to keep inert either way. The wrappers bring that code along.
  if (!isolate) return void addPlugin(`${runtimeDir}/nuxt/inert-watchers.server`)

  // With its extension, without which webpack does not find it from a package's ES module.
  const wrappersFile = await resolvePath(`${runtimeDir}/nuxt/wrap-pinia`)
  const plugin = createUnplugin<undefined, false>(() => ({
    name: 'nuxt-cache-store:pinia',
    enforce: 'post',
    transform: {
      filter: { id: SCRIPT_IDS, code: MENTIONS_PACKAGE },
      handler: code => redirectPinia(code, wrappersFile),
    },
  }))
  // After Nuxt's own plugin, which injects the auto-imports.
  nuxt.hook('modules:done', () => addBuildPlugin(plugin, { client: false }))
}
