import { createHash } from 'node:crypto'
import { addBuildPlugin, useLogger } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { normalize, relative } from 'pathe'
import { createUnplugin } from 'unplugin'
import type { UnpluginInstance } from 'unplugin'
import { MagicString } from 'vue/compiler-sfc'
import { createChecker } from './check-definitions'
import type { CheckOptions } from './check-definitions'
import { DEFINE_FUNCTIONS, findDefinitions } from './find-definitions'
import { LOADER_FUNCTIONS } from './late-composables'
import { SCRIPT_IDS } from './syntax'
import type { Node } from './syntax'
import { trimOptions } from './trim-options'

export interface NamingOptions extends CheckOptions {
  runtimeDir: string
  /** The folders of stores. */
  storeDirs?: string[]
  /** Development keeps names readable. */
  dev: boolean
  /** Adds hot reload: for the browser, in development. */
  hot: boolean
  /** Leaves out the code of options that no definition has: for the browser, in production. */
  trim?: boolean
}

type Transform = (code: string, id: string) => { code: string, map: ReturnType<MagicString['generateMap']> } | undefined

const MENTIONS_US = new RegExp(`\\b(?:${[...DEFINE_FUNCTIONS, ...LOADER_FUNCTIONS].join('|')})\\b`)
/** Outside the folders of stores, a factory is known by what gets its result: `useTeams = makeResource(`. */
const TAKES_COMPOSABLE = /\buse[A-Z]\w*(?:(?:[\s,:][\s\w,:]*)?\})?\s*=\s*[\w$.]+\(/
const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g

/** Accepts an edit without running the importers again, so that components keep their state. */
function acceptEdits(exports: string[]): string {
  const check = `__checkExports(next, ${JSON.stringify(exports)}, () => import.meta.hot.invalidate())`
  return `import.meta.hot?.accept(next => ${check})\n`
}

/**
 * A transform that gives each top-level definition a name, made from its file and its binding, as an extra argument.
 * It also names the definitions that a factory makes, and each `useEntryData` that has no key.
 */
export function createNamer(options: NamingOptions): Transform {
  const { rootDir, runtimeDir, storeDirs = [], dev, hot, trim } = options
  const check = createChecker(options)
  const isOurs = (source: string): boolean =>
    ['nuxt-cache-store/core', '#imports'].includes(source) || source.startsWith(runtimeDir)

  return (code, id) => {
    const file = normalize(id.replace(/\?.*$/, ''))
    if (file.startsWith(`${runtimeDir}/`)) return
    const isStoreFile = MENTIONS_US.test(code) || storeDirs.some(dir => file.startsWith(`${dir}/`))
    if (!isStoreFile && (file.includes('/node_modules/') || !TAKES_COMPOSABLE.test(code))) return
    const found = findDefinitions(code, isOurs)
    const { definitions, definitionExports, factoryCalls, ourCalls } = found
    check(file, found)

    const output = new MagicString(code)
    function nameOf(binding: string): string {
      const readable = `${relative(rootDir, file)}#${binding}`
      return JSON.stringify(dev ? readable : createHash('sha256').update(readable).digest('base64url').slice(0, 8))
    }
    function addArguments(call: Node, last: Node, text: string): void {
      const hasComma = code.slice(last.end, call.end).replace(COMMENTS, '').includes(',')
      output.appendLeft(call.end - 1, `${hasComma ? '' : ','} ${text}`)
    }

    for (const { call: { node: call }, optionsPosition, binding } of definitions) {
      const last = call.arguments.at(-1)
      if (binding === undefined || !last) continue
      addArguments(call, last, 'void 0, '.repeat(optionsPosition + 1 - call.arguments.length) + nameOf(binding))
      if (hot) output.appendRight(call.start, '__keepHot(').appendLeft(call.end, ')')
    }
    ourCalls
      .filter(({ name, node }) => name === 'useEntryData' && node.arguments.length === 1)
      .forEach(({ node }, index) => addArguments(node, node.arguments[0]!, nameOf(String(index + 1))))
    // Around the statement, so that the call stays as other transforms and the bundler expect it.
    const factories = factoryCalls.filter(({ statement }) =>
      isStoreFile || TAKES_COMPOSABLE.test(code.slice(statement.start, statement.end)))
    for (const { statement, binding } of factories) {
      output.appendLeft(statement.start, `;__nameDefinitions(${nameOf(binding)});`)
      output.appendLeft(statement.end, ';__nameDefinitions();')
    }
    if (factories.length) {
      const from = JSON.stringify(`${runtimeDir}/core/factory-names`)
      output.append(`\nimport { nameDefinitions as __nameDefinitions } from ${from}\n`)
    }
    if (trim) trimOptions(output, definitions, runtimeDir)
    if (!output.hasChanged()) return

    if (hot && definitions.length) {
      output.append(
        `\nimport { checkExports as __checkExports, keepHot as __keepHot } from ${JSON.stringify(`${runtimeDir}/dev/hot`)}\n`,
      )
      if (definitionExports && !file.endsWith('.vue')) output.append(acceptEdits(definitionExports))
    }
    return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) }
  }
}

function namingPlugin(options: NamingOptions): UnpluginInstance<undefined, false> {
  const handler = createNamer(options)
  return createUnplugin<undefined, false>(() => ({
    name: 'nuxt-cache-store:names',
    // By then TypeScript and single-file components are JavaScript.
    enforce: 'post',
    transform: { filter: { id: SCRIPT_IDS }, handler },
    vite: {
      // A deleted module cannot accept its own update: the browser would only fail to fetch it.
      hotUpdate({ type, modules }) {
        if (type !== 'delete' || !options.hot) return
        return modules.filter(
          ({ file, isSelfAccepting, importedModules }) =>
            !isSelfAccepting
            || file?.endsWith('.vue')
            || ![...importedModules].some(({ file }) => file?.startsWith(`${options.runtimeDir}/dev/hot.`)),
        )
      },
    },
  }))
}

/** Adds the transform to both bundles. */
export function addNaming(nuxt: Nuxt, runtimeDir: string, storeDirs?: string[]): void {
  const { rootDir, dev } = nuxt.options
  // Both bundles meet each mistake, so each is told once.
  const told = new Set<string>()
  function warn(message: string): void {
    if (!told.has(message)) useLogger().warn(message)
    told.add(message)
  }
  const { asyncContext } = nuxt.options.experimental
  const shared = { rootDir, runtimeDir, storeDirs, dev, warn }
  const forServer = { ...shared, asyncContext, server: true, hot: false }
  addBuildPlugin(namingPlugin(forServer), { client: false })
  const forBrowser = { ...shared, server: false, hot: dev, trim: !dev && !nuxt.options.test }
  addBuildPlugin(namingPlugin(forBrowser), { server: false })
}
