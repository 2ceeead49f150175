import { addPlugin, addTemplate, createResolver, defineNuxtModule } from '@nuxt/kit'
import type { NuxtModule } from '@nuxt/schema'
import { addAppDefaults } from './build/app-defaults'
import { addApiImports, addStoreImports, resolveStoreDirs } from './build/auto-imports'
import { addLibraryChecks, versionsForServer } from './build/check-libraries'
import { addDevtools } from './build/devtools'
import { addNaming } from './build/name-definitions'
import { checkModuleOptions } from './build/options'
import type { ModuleOptions } from './build/options'
import { addRequestPinia } from './build/redirect-pinia'
import { addOwnComponent } from './build/redirect-vue'
import { addRequestIsolation } from './build/server'

export type { ModuleOptions }

const module: NuxtModule<ModuleOptions> = defineNuxtModule<ModuleOptions>({
  meta: {
    name: 'nuxt-cache-store',
    configKey: 'cacheStore',
    compatibility: { nuxt: '^3.21.0 || ^4.0.0 || ^5.0.0' },
  },
  async setup(options, nuxt) {
    checkModuleOptions(options)
    const {
      dirs = ['cache-stores'], strict = true, isolateNuxt = true, isolatePinia = true, defaults, ...handleOptions
    } = options
    const { resolve } = createResolver(import.meta.url)
    const runtimeDir = resolve('./runtime')

    // One copy of the runtime, however the app imports it.
    nuxt.options.build.transpile.push(runtimeDir)
    nuxt.options.alias['nuxt-cache-store/core'] = `${runtimeDir}/index`
    nuxt.options.alias['nuxt-cache-store/testing'] = `${runtimeDir}/testing/index`

    addLibraryChecks(nuxt, runtimeDir, isolatePinia)

    addApiImports(`${runtimeDir}/index`)
    const storeDirs = resolveStoreDirs(nuxt, dirs)
    addStoreImports(nuxt, storeDirs)

    // Names for the payload, checks of the user's code, and hot reload.
    addNaming(nuxt, runtimeDir, storeDirs)
    if (defaults) addAppDefaults(defaults, runtimeDir)

    // A registry for each request, and one for the browser.
    addTemplate({
      filename: 'cache-store-options.mjs',
      getContents: async () => {
        const asyncContext = !!nuxt.options.experimental.asyncContext
        const versions = await versionsForServer(nuxt)
        return Object.entries({ options: handleOptions, strict, isolateNuxt, asyncContext, versions })
          .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)}\n`).join('')
      },
    })
    addRequestIsolation(nuxt, runtimeDir)
    if (isolateNuxt) await addOwnComponent(nuxt, runtimeDir)
    await addRequestPinia(nuxt, runtimeDir, isolatePinia)
    addPlugin(`${runtimeDir}/nuxt/plugin.server`)
    addPlugin(`${runtimeDir}/nuxt/plugin.client`)

    if (nuxt.options.dev) addDevtools(nuxt, runtimeDir)
  },
})

export default module
