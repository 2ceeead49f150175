// Gives both bundles the defaults of data and list stores, with only the code that those need.
import { addBuildPlugin } from '@nuxt/kit'
import { normalize } from 'pathe'
import { createUnplugin } from 'unplugin'
import type { StoreDefaults } from './options'

/** The function that each default needs, and its file. */
const SUPPORTS = {
  gcTime: ['withLimits', 'lifetime/limits'],
  max: ['withLimits', 'lifetime/limits'],
  staleTime: ['withFreshness', 'loads/freshness'],
  timeout: undefined,
} satisfies Record<keyof StoreDefaults, [name: string, file: string] | undefined>

/** The text that takes the place of `runtime/api/app-defaults.ts`. */
export function defaultsModule(defaults: StoreDefaults, runtimeDir: string): string {
  const options = (Object.keys(defaults) as (keyof StoreDefaults)[]).filter(option => defaults[option] !== undefined)
  const supports = new Map(options.map(option => SUPPORTS[option]).filter(support => !!support))
  return [
    ...[...supports].map(([name, file]) => `import { ${name} } from ${JSON.stringify(`${runtimeDir}/${file}`)}`),
    // Not JSON, which has no `Infinity`.
    `export const appDefaults = { ${options.map(option => `${option}: ${defaults[option]}`).join(', ')} }`,
    `export const supportsOfDefaults = [${[...supports.keys()].join(', ')}]`,
  ].join('\n')
}

export function addAppDefaults(defaults: StoreDefaults, runtimeDir: string): void {
  const replacement = { code: defaultsModule(defaults, runtimeDir), map: null }
  addBuildPlugin(createUnplugin<undefined, false>(() => ({
    name: 'nuxt-cache-store:defaults',
    enforce: 'post',
    transform: {
      filter: { id: /[\\/]app-defaults\.[jt]s(?:\?|$)/ },
      handler: (_code, id) => normalize(id).startsWith(`${runtimeDir}/api/`) ? replacement : undefined,
    },
  })))
}
