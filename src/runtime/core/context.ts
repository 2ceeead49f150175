// Runs a user's function in its registry's app, whoever calls and whenever.
import { computed, effectScope } from 'vue'
import type { ComputedRef, EffectScope } from 'vue'
import type { Registry } from './model'
import { IS_CLIENT } from './side'
import { isEmptyScope, outsideComponent, stopQueuedWatchers, withServerSetup } from './vue-internals'

function runInScope<T>({ app }: Registry, scope: EffectScope, fn: () => T): T {
  return (app ? app.runWithContext(scope.run.bind(scope, fn)) : scope.run(fn)) as T
}

function runOnServer<T>(registry: Registry, scope: EffectScope, fn: () => T): T {
  try {
    return withServerSetup(false, registry.server!.run<T>, () => runInScope(registry, scope, fn))
  }
  finally {
    // A queued watcher would run in the context of whichever request started the flush.
    stopQueuedWatchers(scope)
  }
}

/**
 * Runs `fn` in the registry's app, in `scope` and in no component. Each entry comes this way, so the steps pass
 * arguments and make few closures.
 */
export function runInApp<T>(registry: Registry, scope: EffectScope, fn: () => T): T {
  return outsideComponent(!IS_CLIENT && registry.server ? runOnServer<T> : runInScope<T>, registry, scope, fn)
}

// The scope of the innermost `runUnowned`, and one that stayed empty. Neither holds anything of a request between
// calls.
let unownedScope: EffectScope | undefined
let spareScope: EffectScope | undefined

// In early versions of Vue 3.5 even a detached scope keeps the scope that it was made in, and with it that entry.
const rootScope = /* @__PURE__ */ effectScope(true)

/** Whether the scope will end one day, and so can use a store or keep an entry. */
export function isOwned(scope: EffectScope | undefined, registry: Registry): scope is EffectScope {
  return !!scope?.active && scope !== registry.appScope && scope !== unownedScope
}

/** Whether a getter or a loader is on the stack. */
export function isRunningGetter(): boolean {
  return !!unownedScope
}

/**
 * Runs `fn` in the registry's app, in a scope that is nobody's: what it starts neither ends with the caller nor counts
 * as a use.
 */
export function runUnowned<T>(registry: Registry, fn: () => T, onLeftovers?: (scope: EffectScope) => void): T {
  const outer = unownedScope
  const scope = unownedScope = spareScope ?? rootScope.run(() => effectScope(true))!
  spareScope = undefined
  try {
    return runInApp(registry, scope, fn)
  }
  finally {
    unownedScope = outer
    if (isEmptyScope(scope)) spareScope = scope
    else onLeftovers?.(scope)
  }
}

/** A computed that checks its inputs, which one made in SSR setup does not. */
export function cachingComputed<T>(read: (previous?: T) => T): ComputedRef<T> {
  return IS_CLIENT ? computed(read) : withServerSetup(false, () => computed(read))
}
