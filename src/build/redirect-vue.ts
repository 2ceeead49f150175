import { addBuildPlugin, resolvePath } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { dirname, normalize } from 'pathe'
import { createUnplugin } from 'unplugin'
import { MagicString } from 'vue/compiler-sfc'
import { parse, SCRIPT_IDS, textOf } from './syntax'

/** The exports of Vue that answer from the current component. */
const NAMES = ['getCurrentInstance', 'hasInjectionContext', 'inject']

const MENTIONS_NAME = new RegExp(`\\b(?:${NAMES.join('|')})\\b`)

interface Transformed {
  code: string
  map: ReturnType<MagicString['generateMap']>
}

/** Makes a module import those exports from `replacementFile`, and the rest from Vue as before. */
export function redirectVue(code: string, replacementFile: string): Transformed | undefined {
  const output = new MagicString(code)
  for (const node of parse(code)?.body ?? []) {
    if (node.type !== 'ImportDeclaration' || node.source.value !== 'vue') continue
    const named = node.specifiers.filter(specifier => specifier.type === 'ImportSpecifier')
    const moved = named.filter(({ imported }) => NAMES.includes(textOf(imported)!))
    if (!moved.length) continue

    const written = moved.map(({ start, end }) => code.slice(start, end))
    output.appendLeft(node.start, `import { ${written.join(', ')} } from ${JSON.stringify(replacementFile)};`)
    for (const { imported, start, end } of moved) output.overwrite(start, end, `${textOf(imported)} as __vue${start}`)
  }
  if (output.hasChanged()) return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) }
}

/** Keeps Nuxt's own composables, in the server's bundle, from taking another request's component for the caller's. */
export async function addOwnComponent(nuxt: Nuxt, runtimeDir: string): Promise<void> {
  // With its extension, without which webpack does not find it from a package's ES module.
  const replacementFile = await resolvePath(`${runtimeDir}/nuxt/own-component`)
  const nuxtDir = `${dirname(nuxt.options.appDir)}/`
  const plugin = createUnplugin<undefined, false>(() => ({
    name: 'nuxt-cache-store:own-component',
    enforce: 'post',
    transform: {
      filter: { id: SCRIPT_IDS, code: MENTIONS_NAME },
      handler: (code, id) => normalize(id).startsWith(nuxtDir) ? redirectVue(code, replacementFile) : undefined,
    },
  }))
  addBuildPlugin(plugin, { client: false })
}
