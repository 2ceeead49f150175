import { readFile } from 'node:fs/promises'
import type { Nuxt, NuxtHooks } from '@nuxt/schema'
import type { Import } from 'unimport'

type ViteServer = Parameters<NuxtHooks['vite:serverCreated']>[0]

const nameOf = (found: Import): string => found.as ?? found.name
const signatureOf = (found: Import): string => `${nameOf(found)} ${found.name} ${found.from}`

/** The imports that only one of the lists has. */
function difference(a: Import[], b: Import[]): Import[] {
  const [inA, inB] = [new Set(a.map(signatureOf)), new Set(b.map(signatureOf))]
  return [...a, ...b].filter(found => !found.type && inA.has(signatureOf(found)) !== inB.has(signatureOf(found)))
}

async function mentions(file: string, changed: Import[]): Promise<boolean> {
  // A virtual or deleted module has no file.
  const words = new Set((await readFile(file, 'utf8').catch(() => '')).split(/[^\p{ID_Continue}$]+/u))
  const own = new Set(changed.filter(({ from }) => from === file).map(nameOf))
  return changed.map(nameOf).some(name => words.has(name) && !own.has(name))
}

/**
 * Vite keeps each module with the imports that it was given, or lacked, when it was compiled. Tell the returned
 * function of each scan: when a name appears, moves or goes, the modules that mention it are compiled again.
 */
export function createImporterRefresher(nuxt: Nuxt): (imports: Import[]) => void {
  const servers = new Map<ViteServer, { isClient: boolean }>()
  let known: Import[] | undefined
  const pending: Import[] = []

  async function invalidate({ moduleGraph }: ViteServer, changed: Import[]): Promise<boolean> {
    let found = false
    for (const [file, modules] of [...moduleGraph.fileToModulesMap]) {
      if (
        file.includes('/node_modules/')
        || file.startsWith(`${nuxt.options.buildDir}/`)
        || !(await mentions(file, changed))
      ) {
        continue
      }
      for (const module of modules) moduleGraph.invalidateModule(module)
      found = true
    }
    return found
  }

  nuxt.hook('vite:serverCreated', (server, environment) => void servers.set(server, environment))

  // By then Nuxt injects the new imports.
  nuxt.hook('app:templatesGenerated', async () => {
    const changed = pending.splice(0)
    if (!changed.length) return
    const found = await Promise.all([...servers.keys()].map(server => invalidate(server, changed)))
    if (!found.includes(true)) return
    // Vue would only render an unchanged component again, and keep what its setup imported.
    for (const [server, { isClient }] of servers) if (isClient) server.ws.send({ type: 'full-reload' })
  })

  return (imports) => {
    pending.push(...difference(known ?? imports, imports))
    known = imports
  }
}
