import { getCurrentScope, hasInjectionContext, inject } from 'vue'
import type { EffectScope, InjectionKey } from 'vue'
import type { Definition, Registry } from './model'
import { serverRegistry } from './current-registry'
import { outsideComponent } from './vue-internals'

export const REGISTRY: InjectionKey<Registry> = Symbol()

// The registry of code that runs outside any app. `serverRegistry` answers or throws first, so no request sees it.
let fallback: Registry | undefined

export function createRegistry(fields?: Omit<Registry, 'stores'>): Registry {
  return { ...fields, stores: new Map() }
}

export function fallbackRegistry(): Registry {
  return fallback ??= createRegistry()
}

export function setFallbackRegistry(registry: Registry | undefined): void {
  fallback = registry
}

/** The registry that `cacheStorePlugin` gave the current app. */
export function injectedRegistry(): Registry | undefined {
  return hasInjectionContext() ? inject(REGISTRY, undefined) : undefined
}

/** The registry of the calling code. On a server it throws when there is none. */
export function currentRegistry(definition?: Definition): Registry {
  // Nuxt defines `import.meta.client`. Its browser bundle has one registry, and none of the server's code.
  if (import.meta.client) return fallbackRegistry()
  return serverRegistry(injectedRegistry, definition) ?? injectedRegistry() ?? fallbackRegistry()
}

/** Runs `fn` in the registry's app and in no component. */
export function runInApp<T>(registry: Registry, fn: () => T): T {
  const { app } = registry
  const server = !import.meta.client && registry.server
  const inApp = app ? (): T => app.runWithContext(fn) : fn
  return outsideComponent(server ? (): T => server.run(inApp) : inApp)
}

/** The current scope, if it will end one day. */
export function owningScope(registry: Registry): EffectScope | undefined {
  const scope = getCurrentScope()
  return scope?.active && scope !== registry.endless ? scope : undefined
}
