import { getCurrentInstance, getCurrentScope, getCurrentWatcher, hasInjectionContext, inject, nextTick, ssrContextKey } from 'vue'
import { fail } from './diagnostics'
import type { Definition, Registry } from './model'
import { outsideServerSetup } from './vue-internals'

/** How a server tells its requests apart. */
export interface Requests {
  /** The registry of the request that the calling code belongs to. */
  current: () => Registry | undefined
}

/** On `globalThis`, because Nitro's bundle and the app's bundle each have a copy of this file. */
export const REQUESTS: unique symbol = Symbol.for('nuxt-cache-store:requests')

export function getRequests<T extends Requests>(): T | undefined {
  return (globalThis as { [REQUESTS]?: T })[REQUESTS]
}

// Whether this process serves plain Vue apps. It only ever turns the fallback registry off.
let serving = false

export function setServing(value: boolean): void {
  serving = value
}

/** Makes the registry of a plain Vue app a server's. Such an app is current only in setup, templates and `runWithContext`. */
export function serve(registry: Registry, injected: () => Registry | undefined): void {
  registry.server ??= {
    run: outsideServerSetup,
    guard: (definition) => {
      if (hasInjectionContext() && injected() !== registry) fail('foreign-request', definition)
    },
  }
}

/** Whether Vue's scheduler is running a watcher. It does so in the async context of whichever request queued a job first. */
export function inQueuedWatcher(): boolean {
  // With no flush under way, `nextTick()` is a settled promise. A first run in setup or a plugin has a scope.
  return !!getCurrentWatcher() && !getCurrentScope() && !getCurrentInstance() && nextTick() !== settledTick
}

const settledTick = /* @__PURE__ */ nextTick()

/** The current request's registry on a server, where having none is an error. Elsewhere `undefined`. */
export function serverRegistry(injected: () => Registry | undefined, definition?: Definition): Registry | undefined {
  const requests = getRequests()
  if (requests || import.meta.server) {
    if (inQueuedWatcher()) fail('server-watcher', definition)
    return requests?.current() ?? fail('no-request', definition)
  }

  if (hasInjectionContext() && inject(ssrContextKey, null)) {
    // A server that fakes `window` shows itself only here.
    serve(injected() ?? fail('no-plugin', definition), injected)
    serving = true
  }
  if (serving) return injected() ?? fail('no-plugin', definition)
}
