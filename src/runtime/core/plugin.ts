import type { App, ObjectPlugin } from 'vue'
import { clearRegistry } from './clear'
import { checkHandleOptions } from './dev-checks'
import { DEV } from './diagnostics'
import { createRegistry, fallbackRegistry, injectedRegistry, REGISTRY, setFallbackRegistry } from './registry'
import { serve, setServing } from './current-registry'
import type { Options } from './types'

function install(app: App, options?: Options): void {
  if (DEV) checkHandleOptions(options)
  const onServer = typeof window === 'undefined'
  // In the browser the first app takes over the entries that were made before it.
  const registry = onServer || fallbackRegistry().app ? createRegistry() : fallbackRegistry()
  registry.app = app
  registry.options = options ?? registry.options
  if (onServer) {
    setServing(true)
    serve(registry, injectedRegistry)
  }
  app.provide(REGISTRY, registry)
  app.onUnmount(() => {
    clearRegistry(registry)
    if (fallbackRegistry() === registry) setFallbackRegistry(undefined)
  })
}

/**
 * Gives a plain Vue app its own registry. A server needs it; a Nuxt app does not.
 * @example createSSRApp(App).use(cacheStorePlugin)
 */
export const cacheStorePlugin: ObjectPlugin<[options?: Options]> = { install }
