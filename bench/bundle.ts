import { createJiti } from 'jiti'
import { rolldown } from 'rolldown'
import type * as Naming from '../src/build/name-definitions.ts'
import { projectRoot } from '../test/support/processes.ts'

/** Bundles and minifies a module for one side of a production Nuxt app. Vue and Nuxt stay outside. */
export async function bundle(source: string, side: 'client' | 'server', minify = side === 'client'): Promise<string> {
  const entry = `${projectRoot}/entry.js`
  // As the module's build does. Node cannot import that file itself, because its imports have no endings.
  const { createNamer } = await createJiti(import.meta.url).import<typeof Naming>('../src/build/name-definitions.ts')
  const runtimeDir = `${projectRoot.replace(/\/$/, '')}/src/runtime`
  const options = { rootDir: projectRoot, runtimeDir, dev: false, hot: false, trim: true, server: false, warn: console.warn }
  const code = source.replaceAll('./src/runtime', runtimeDir)
  const built = createNamer(options)(code, entry)?.code ?? code
  const build = await rolldown({
    input: entry,
    cwd: projectRoot,
    external: ['vue', '#app', /^node:/],
    transform: {
      define: {
        'process.env.NODE_ENV': '"production"',
        '__VUE_PROD_DEVTOOLS__': 'false',
        'import.meta.dev': 'false',
        'import.meta.client': String(side === 'client'),
        'import.meta.server': String(side === 'server'),
      },
    },
    plugins: [{
      name: 'entry',
      resolveId: id => id === entry || id.startsWith('#build/') ? id : undefined,
      load: id => id === entry ? built : id.startsWith('#build/') ? 'export const options = {}' : undefined,
    }],
  })
  const { output } = await build.generate({ minify, comments: false })
  return output[0].code
}
