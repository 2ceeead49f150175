import { createHash } from 'node:crypto'
import { statSync } from 'node:fs'
import { normalize, relative } from 'pathe'
import { createUnplugin } from 'unplugin'
import type { UnpluginInstance } from 'unplugin'
import { MagicString } from 'vue/compiler-sfc'
import { DEFINE_FUNCTIONS, findDefinitions } from './find-definitions'
import type { FoundDefinition } from './find-definitions'

export interface NamingOptions {
  rootDir: string
  runtimeDir: string
  /** Development keeps names readable. */
  dev: boolean
  /** Adds hot reload: for the browser, in development. */
  hot: boolean
  warn: (message: string) => void
}

type Transform = (code: string, id: string) => { code: string, map: ReturnType<MagicString['generateMap']> } | undefined

const SCRIPT = /\.(?:[cm]?[jt]sx?|vue)(?:\?|$)/
const NOT_SCRIPT = /[?&](?:type=(?:style|template|custom)|raw|url)(?:&|$)/

/** Accepts an edit without running the importers again, so that components keep their state. */
function acceptEdits(exports: string[]): string {
  return `import.meta.hot?.accept(next => __checkExports(next, ${JSON.stringify(exports)}, () => import.meta.hot.invalidate()))\n`
}

const modifiedAt = (file: string): number | undefined => statSync(file, { throwIfNoEntry: false })?.mtimeMs

/** A transform that gives each top-level definition a name, made from its file and its binding, as an extra argument. */
export function createNamer({ rootDir, runtimeDir, dev, hot, warn }: NamingOptions): Transform {
  const isOurs = (source: string): boolean => ['nuxt-cache-store/core', '#imports'].includes(source) || source.startsWith(runtimeDir)
  const namesByFile = new Map<string, { names: string[], modified: number | undefined }>()

  function warnOfMistakes(file: string, definitions: FoundDefinition[]): void {
    const path = relative(rootDir, file)
    for (const { binding, keyless } of definitions) {
      for (const composable of keyless) {
        warn(`[nuxt-cache-store] shared-key in ${binding ? `store "${path}#${binding}"` : path}: ${composable}() has no key, so every id would share it. `
          + `Fix: Use ${composable === 'useState' ? 'useEntryState' : 'useEntryData'}(), or put the id in a key.`)
      }
    }

    const names = definitions.flatMap(({ binding, name }) => binding === undefined || name === undefined ? [] : name)
    namesByFile.set(file, { names, modified: modifiedAt(file) })
    for (const name of names) {
      // A file that was edited or deleted since may have given the name up.
      const files = [...namesByFile].flatMap(([other, seen]) =>
        seen.names.filter(used => used === name && seen.modified === modifiedAt(other)).map(() => relative(rootDir, other)))
      if (files.length > 1) warn(`[nuxt-cache-store] duplicate-name in store "${name}": Definitions in ${files.sort().join(' and ')} have this name, so neither hydrates. Fix: Give each its own name.`)
    }
  }

  return (code, id) => {
    const file = normalize(id.replace(/\?.*$/, ''))
    if (file.startsWith(`${runtimeDir}/`)) return
    const { definitions, definitionExports } = findDefinitions(code, isOurs)
    warnOfMistakes(file, definitions)

    const output = new MagicString(code)
    for (const { call, optionsPosition, binding } of definitions) {
      const last = call.arguments.at(-1)
      if (binding === undefined || !last) continue
      const readable = `${relative(rootDir, file)}#${binding}`
      const origin = dev ? readable : createHash('sha256').update(readable).digest('base64url').slice(0, 8)
      const padding = 'void 0, '.repeat(optionsPosition + 1 - call.arguments.length)
      const hasComma = call.extra?.trailingComma !== undefined
      output.appendLeft(call.end! - 1, `${hasComma ? '' : ','} ${padding}${JSON.stringify(origin)}`)
      if (hot) output.appendRight(call.start!, '__keepHot(').appendLeft(call.end!, ')')
    }
    if (!output.hasChanged()) return

    if (hot) {
      output.append(`\nimport { checkExports as __checkExports, keepHot as __keepHot } from ${JSON.stringify(`${runtimeDir}/dev/hot`)}\n`)
      if (definitionExports && !file.endsWith('.vue')) output.append(acceptEdits(definitionExports))
    }
    return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) }
  }
}

export function namingPlugin(options: NamingOptions): UnpluginInstance<undefined, false> {
  const handler = createNamer(options)
  return createUnplugin<undefined, false>(() => ({
    name: 'nuxt-cache-store:names',
    // By then TypeScript and single-file components are JavaScript.
    enforce: 'post',
    transform: { filter: { id: { include: SCRIPT, exclude: NOT_SCRIPT }, code: DEFINE_FUNCTIONS }, handler },
    vite: {
      // A deleted module cannot accept its own update: the browser would only fail to fetch it.
      hotUpdate({ type, modules }) {
        if (type !== 'delete' || !options.hot) return
        return modules.filter(({ file, isSelfAccepting, importedModules }) =>
          !isSelfAccepting || file?.endsWith('.vue') || ![...importedModules].some(({ file }) => file?.startsWith(`${options.runtimeDir}/dev/hot.`)))
      },
    },
  }))
}
