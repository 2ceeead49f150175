import { getCurrentWatcher, hasInjectionContext, inject, ssrContextKey } from 'vue'
import type { InjectionKey } from 'vue'
import { fail } from './diagnostics'
import type { Definition, Registry } from './model'
import { isCreatingWatcher, isFlushPending, isInCurrentScope, isQueuedWatcher, outsideComponent } from './vue-internals'

/** How a server tells its requests apart. server/caller.ts has the rule. */
export interface Requests {
  /** The registry of the request that the calling code belongs to. */
  current: () => Registry | undefined
}

/** On `globalThis`, because Nitro's bundle and the app's bundle each have a copy of this file. */
export const REQUESTS: unique symbol = Symbol.for('nuxt-cache-store:requests')

export function getRequests<T extends Requests>(): T | undefined {
  return (globalThis as { [REQUESTS]?: T })[REQUESTS]
}

export const REGISTRY: InjectionKey<Registry> = Symbol()

/** The registry that was provided to the current app. */
export function injectedRegistry(): Registry | undefined {
  return hasInjectionContext() ? inject(REGISTRY, undefined) : undefined
}

// Whether this process serves plain Vue apps. It only ever turns the default registry off.
let serving = false

export function setServing(value: boolean): void {
  serving = value
}

/**
 * Makes the registry of a plain Vue app a server's. Such an app is current only in setup, templates and
 * `runWithContext`.
 */
export function serve(registry: Registry): void {
  registry.server ??= {
    neverEnds: true,
    run: fn => fn(),
    guard(definition) {
      if (hasInjectionContext() && injectedRegistry() !== registry) fail('foreign-request', definition)
    },
  }
}

/**
 * Whether Vue's scheduler may be running a watcher. It does so in the async context of whichever request queued a job
 * first.
 */
export function inQueuedWatcher(): boolean {
  const watcher = getCurrentWatcher()
  if (!watcher || !isQueuedWatcher(watcher) || !isFlushPending()) return false
  // Only `runWithContext` says whose the watcher is. After an await, Vue can leave any request's component or scope
  // current.
  const injected = outsideComponent(injectedRegistry)
  if (injected) return injected !== getRequests()?.current()
  // A first run happens in the watcher's own scope, if it has one.
  return !isInCurrentScope(watcher) && !isCreatingWatcher()
}

/** The current request's registry on a server, where having none is an error. Elsewhere `undefined`. */
export function serverRegistry(definition?: Definition): Registry | undefined {
  const requests = getRequests()
  if (requests || import.meta.server) {
    if (inQueuedWatcher()) fail('server-watcher', definition)
    return requests?.current() ?? fail('no-request', definition)
  }

  if (hasInjectionContext() && inject(ssrContextKey, null)) {
    // A server that fakes `window` shows itself only here.
    serve(injectedRegistry() ?? fail('no-plugin', definition))
    serving = true
  }
  if (serving) return injectedRegistry() ?? fail('no-plugin', definition)
}
