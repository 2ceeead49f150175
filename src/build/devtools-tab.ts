import { readFileSync } from 'node:fs'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'

/** The hooks of Nuxt DevTools. Its kit would bring their types, and a dependency on one of its major versions. */
interface DevtoolsHooks {
  (name: 'devtools:initialized', listener: (info: { version: string }) => void): void
  (name: 'devtools:customTabs', listener: (tabs: object[]) => void): void
  (name: 'devtools:ready', listener: (context: { docks: { register: (dock: object) => void } }) => void): void
}

const ID = 'nuxt-cache-store'
const TITLE = 'Cache stores'

/** Nuxt DevTools runs only with Vite, whose server is the same under every Nitro. Returns the file's path on it. */
function serveFile(nuxt: Nuxt, file: string, name: string, type: string): string {
  const path = join('/', nuxt.options.app.baseURL, '__nuxt_cache_store__', name)
  nuxt.hook('vite:serverCreated', (server, { isClient }) => {
    if (isClient) {
      server.middlewares.use(
        path,
        (_request, response) => void response.setHeader('content-type', type).end(readFileSync(file)),
      )
    }
  })
  return path
}

/** Adds a tab to Nuxt DevTools, if the app has it. */
export function addDevtoolsTab(nuxt: Nuxt, runtimeDir: string): void {
  const hook = nuxt.hook as DevtoolsHooks
  hook('devtools:initialized', ({ version }) => {
    const url = serveFile(nuxt, `${runtimeDir}/dev/tab.html`, 'tab', 'text/html')
    const icon = serveFile(nuxt, `${runtimeDir}/dev/tab.svg`, 'icon', 'image/svg+xml')
    // Version 4 deprecates custom tabs for the docks of Vite DevTools.
    if (Number.parseInt(version) < 4)
      hook('devtools:customTabs', tabs =>
        tabs.push({ name: ID, title: TITLE, icon, category: 'app', view: { type: 'iframe', src: url } }),
      )
    else
      hook('devtools:ready', ({ docks }) =>
        docks.register({ id: ID, title: TITLE, icon, type: 'iframe', url, groupId: 'nuxt', category: 'app' }),
      )
  })
}
