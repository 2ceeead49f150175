import { computed, effectScope } from 'vue'
import type { ComputedRef } from 'vue'
import type { Registry } from './model'
import { runInApp } from './registry'
import { outsideServerSetup } from './vue-internals'

/** Runs `fn` in the registry's app, in a scope that is nobody's: what it starts neither ends with the caller nor counts as a use. */
export function runUnowned<T>(registry: Registry, fn: () => T): T {
  const { endless } = registry
  const scope = registry.endless = effectScope(true)
  try {
    return runInApp(registry, () => scope.run(fn) as T)
  }
  finally {
    registry.endless = endless
  }
}

/** A computed that reads a user's source in the registry's app, whoever asks and whenever. */
export function computedInApp<T>(registry: Registry, read: (previous?: T) => T): ComputedRef<T> {
  const create = (): ComputedRef<T> => computed((previous?: T) => runUnowned(registry, () => read(previous)))
  return !import.meta.client && registry.server ? outsideServerSetup(create) : create()
}
