import { addBuildPlugin, addPlugin, addTemplate, createResolver, defineNuxtModule, useLogger } from '@nuxt/kit'
import type { NuxtModule } from '@nuxt/schema'
import { addApiImports, addStoreImports, resolveStoreDirs } from './build/auto-imports'
import { addDevtools } from './build/devtools'
import { namingPlugin } from './build/name-definitions'
import { checkModuleOptions } from './build/options'
import type { ModuleOptions } from './build/options'
import { addRequestIsolation } from './build/server'

export type { ModuleOptions }

const module: NuxtModule<ModuleOptions> = defineNuxtModule<ModuleOptions>({
  meta: {
    name: 'nuxt-cache-store',
    configKey: 'cacheStore',
    compatibility: { nuxt: '^3.21.0 || ^4.0.0' },
  },
  setup(options, nuxt) {
    checkModuleOptions(options)
    const { dirs = ['cache-stores'], strict = false, ...defaults } = options
    const { resolve } = createResolver(import.meta.url)
    const runtimeDir = resolve('./runtime')

    // One copy of the runtime, however the app imports it.
    nuxt.options.build.transpile.push(runtimeDir)
    nuxt.options.alias['nuxt-cache-store/core'] = `${runtimeDir}/index`
    nuxt.options.alias['nuxt-cache-store/testing'] = `${runtimeDir}/testing/index`

    addApiImports(`${runtimeDir}/index`)
    addStoreImports(nuxt, resolveStoreDirs(nuxt, dirs))

    // Names for the payload, and hot reload. Both bundles meet each mistake, so each is told once.
    const { rootDir, dev } = nuxt.options
    const told = new Set<string>()
    const warn = (message: string): void => {
      if (!told.has(message)) useLogger().warn(message)
      told.add(message)
    }
    addBuildPlugin(namingPlugin({ rootDir, runtimeDir, dev, warn, hot: false }), { client: false })
    addBuildPlugin(namingPlugin({ rootDir, runtimeDir, dev, warn, hot: dev }), { server: false })

    // A registry for each request, and one for the browser.
    addTemplate({
      filename: 'cache-store-options.mjs',
      getContents: () => `export const options = ${JSON.stringify(defaults)}\nexport const strict = ${strict}\n`,
    })
    addRequestIsolation(nuxt, runtimeDir)
    addPlugin(`${runtimeDir}/nuxt/plugin.server`)
    addPlugin(`${runtimeDir}/nuxt/plugin.client`)

    if (dev) addDevtools(nuxt, runtimeDir)
  },
})

export default module
