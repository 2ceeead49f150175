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
import { trimOptions } from './trim-options'

export interface NamingOptions extends CheckOptions {
  runtimeDir: string
  /** Development keeps names readable. */
  dev: boolean
  /** Adds hot reload: for the browser, in development. */
  hot: boolean
  /** Leaves out the code of options that no definition has: for the browser, in production. */
  trim?: boolean
}

type Transform = (code: string, id: string) => { code: string, map: ReturnType<MagicString['generateMap']> } | undefined

const MENTIONS_US = new RegExp(`\\b(?:${[...DEFINE_FUNCTIONS, ...LOADER_FUNCTIONS].join('|')})\\b`)
const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g

/** Accepts an edit without running the importers again, so that components keep their state. */
function acceptEdits(exports: string[]): string {
  const check = `__checkExports(next, ${JSON.stringify(exports)}, () => import.meta.hot.invalidate())`
  return `import.meta.hot?.accept(next => ${check})\n`
}

/**
 * A transform that gives each top-level definition a name, made from its file and its binding, as an extra argument.
 */
export function createNamer(options: NamingOptions): Transform {
  const { rootDir, runtimeDir, dev, hot, trim } = options
  const check = createChecker(options)
  const isOurs = (source: string): boolean =>
    ['nuxt-cache-store/core', '#imports'].includes(source) || source.startsWith(runtimeDir)

  return (code, id) => {
    const file = normalize(id.replace(/\?.*$/, ''))
    if (file.startsWith(`${runtimeDir}/`)) return
    const found = findDefinitions(code, isOurs)
    const { definitions, definitionExports } = found
    check(file, found)

    const output = new MagicString(code)
    for (const { call: { node: call }, optionsPosition, binding } of definitions) {
      const last = call.arguments.at(-1)
      if (binding === undefined || !last) continue
      const readable = `${relative(rootDir, file)}#${binding}`
      const origin = dev ? readable : createHash('sha256').update(readable).digest('base64url').slice(0, 8)
      const padding = 'void 0, '.repeat(optionsPosition + 1 - call.arguments.length)
      const hasComma = code.slice(last.end, call.end).replace(COMMENTS, '').includes(',')
      output.appendLeft(call.end - 1, `${hasComma ? '' : ','} ${padding}${JSON.stringify(origin)}`)
      if (hot) output.appendRight(call.start, '__keepHot(').appendLeft(call.end, ')')
    }
    if (trim) trimOptions(output, definitions, runtimeDir)
    if (!output.hasChanged()) return

    if (hot) {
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
    transform: { filter: { id: SCRIPT_IDS, code: MENTIONS_US }, handler },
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
export function addNaming(nuxt: Nuxt, runtimeDir: string): void {
  const { rootDir, dev } = nuxt.options
  // Both bundles meet each mistake, so each is told once.
  const told = new Set<string>()
  function warn(message: string): void {
    if (!told.has(message)) useLogger().warn(message)
    told.add(message)
  }
  const { asyncContext } = nuxt.options.experimental
  const forServer = { rootDir, runtimeDir, dev, warn, asyncContext, server: true, hot: false }
  addBuildPlugin(namingPlugin(forServer), { client: false })
  const forBrowser = { rootDir, runtimeDir, dev, warn, server: false, hot: dev, trim: !dev && !nuxt.options.test }
  addBuildPlugin(namingPlugin(forBrowser), { server: false })
}
