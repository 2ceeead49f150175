import type { App, ObjectPlugin } from 'vue'
import { checkVue } from '../compatibility/vue-reactivity'
import { REGISTRY, serve, setServing } from '../core/current-registry'
import { DEV } from '../core/diagnostics'
import { createRegistry, defaultRegistry, setDefaultRegistry } from '../core/registry'
import { endRegistry } from '../core/store'
import { checkHandleOptions } from '../dev/checks'
import type { CacheStoreError, Options } from '../types'

export interface PluginOptions extends Options {
  /** Gets each failed load and write, as the hook `cache-store:error` does in Nuxt. */
  onError?: (failure: CacheStoreError) => unknown
}

function install(app: App, pluginOptions?: PluginOptions): void {
  const { onError, ...rest } = pluginOptions ?? {}
  const options = pluginOptions && rest
  if (DEV) checkHandleOptions(options)
  const onServer = typeof window === 'undefined'
  // Vite's flag lets its build for the browser drop the checks.
  if (DEV || (onServer && import.meta.env?.SSR !== false)) checkVue()
  // In the browser the first app takes over the entries that were made before it.
  const registry = onServer || defaultRegistry().app ? createRegistry() : defaultRegistry()
  registry.app = app
  registry.options = options ?? registry.options
  registry.onError = onError ?? registry.onError
  if (onServer) {
    setServing(true)
    serve(registry)
  }
  app.provide(REGISTRY, registry)
  app.onUnmount(() => {
    endRegistry(registry)
    if (defaultRegistry() === registry) setDefaultRegistry(undefined)
  })
}

/**
 * Gives a plain Vue app its own registry. A server needs it; a Nuxt app does not.
 * @example createSSRApp(App).use(cacheStorePlugin)
 */
export const cacheStorePlugin: ObjectPlugin<[options?: PluginOptions]> = { install }
