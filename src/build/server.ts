import { addNitroPlugin, getNitroVersion } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { diagnostics, stopBuild } from './diagnostics'

const NITRO_BUILDER = /(?:^|[\\/])nitro-server(?:$|[\\/.])/

/** Throws for a server whose requests cannot be told apart. Nuxt before 4.2 has no `server.builder`. */
export function checkServer(builder: unknown, nitroVersion: number | undefined): void {
  const refuse = (server: string): never => stopBuild(diagnostics['unsupported-server']({ server }))
  if (typeof builder === 'object') refuse('the custom server.builder in nuxt.config')
  if (typeof builder === 'string' && !NITRO_BUILDER.test(builder)) refuse(`the server.builder "${builder}"`)
  if (nitroVersion !== undefined && nitroVersion !== 2 && nitroVersion !== 3) refuse(`Nitro ${nitroVersion}`)
}

/** Gives each request its own async context. */
export function addRequestIsolation(nuxt: Nuxt, runtimeDir: string): void {
  // An app that renders only in the browser has no request to keep apart, whatever serves it.
  if (nuxt.options.ssr) checkServer(nuxt.options.server?.builder, getNitroVersion(nuxt))
  const folder = `${runtimeDir}/compatibility`
  addNitroPlugin({ nitro2: `${folder}/nitro2-plugin`, nitro3: `${folder}/nitro3-plugin` })
}
