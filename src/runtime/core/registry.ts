import { shallowRef } from 'vue'
import { serverRegistry, injectedRegistry } from './current-registry'
import type { Definition, Registry } from './model'
import { IS_CLIENT } from './side'

// The browser's registry, and that of code outside any app. `serverRegistry` answers or throws first, so no request
// sees it.
let registry: Registry | undefined

export function createRegistry(fields?: Partial<Registry>): Registry {
  return { features: [], ...fields, stores: new Map(), cleanups: new Set(), clearedAt: shallowRef(0) }
}

export function defaultRegistry(): Registry {
  return registry ??= createRegistry()
}

export function setDefaultRegistry(next: Registry | undefined): void {
  registry = next
}

/** The registry of the calling code. On a server it throws when there is none. */
export function currentRegistry(definition?: Definition): Registry {
  // Nuxt's browser bundle has one registry, and none of the server's code.
  if (IS_CLIENT) return defaultRegistry()
  return serverRegistry(definition) ?? injectedRegistry() ?? defaultRegistry()
}
