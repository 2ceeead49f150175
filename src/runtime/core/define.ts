import { shallowRef } from 'vue'
import { checkDefinitionOptions, checkHandleOptions, warnIfInRequest } from './dev-checks'
import { DEV, fail } from './diagnostics'
import { createHandle } from './handle'
import { createLimits } from './limits'
import type { Definition, Kind, Registry, Store } from './model'
import { claimName } from './names'
import { currentRegistry } from './registry'
import type { DefinitionOptions, GenericCacheStore, GenericCacheStoreFactory, GlobalDefaults, Options } from './types'
import { countUse } from './use-count'

/** For hot reload and stubs: the definition behind a `useX` function or a module-level handle. It holds no entries. */
export const definitions = /* @__PURE__ */ new WeakMap<object, Definition>()

function resolveOptions(kind: Kind, ...layers: (Options | undefined)[]): Required<Options> {
  return {
    autoMountAndUnMount: layers.reduce((value, layer) => layer?.autoMountAndUnMount ?? value, kind.builtIn),
    autoClearUnused: layers.reduce((value, layer) => layer?.autoClearUnused ?? value, kind.builtIn),
  }
}

/** Adds the functions for a kind's process-wide defaults to its define function. */
export function withGlobalDefaults<F extends object>(define: F, kind: Kind): F & GlobalDefaults {
  return Object.assign<F, GlobalDefaults>(define, {
    setGlobalDefaultOptions(options) {
      if (DEV) {
        checkHandleOptions(options)
        warnIfInRequest()
      }
      kind.global = { ...kind.global, ...options }
    },
    getGlobalDefaultOptions: () => resolveOptions(kind, kind.global),
    resetGlobalDefaultOptions() {
      kind.global = {}
    },
  })
}

/** `origin` is the argument that the Nuxt module's build adds to a top-level call. */
export function createDefinition(
  behaviour: Omit<Definition, keyof DefinitionOptions>,
  creator: unknown,
  options: DefinitionOptions | undefined,
): Definition {
  const definition: Definition = { ...options, ...behaviour, name: options?.name || behaviour.origin }
  const { max = 0, gcTime = 0 } = definition
  if (typeof creator !== 'function') fail('bad-definition', definition, 'creator')
  if (!(max >= 0 && Math.floor(max) === max)) fail('bad-option', definition, 'max')
  if (!(gcTime >= 0 && typeof gcTime === 'number')) fail('bad-option', definition, 'gcTime')
  if (DEV) checkDefinitionOptions(options, definition)
  // In development an edit would leave a stale claim. There the build warns of a clash.
  if (!DEV && import.meta.server) claimName(definition)
  return definition
}

export function createStore(registry: Registry, definition: Definition): Store {
  const store: Store = { registry, definition, slots: new Map(), changed: shallowRef(), uses: 0, handles: [] }
  // A request's entries all end with it, and no timer may outlive it.
  if ((import.meta.client || !registry.server) && (definition.gcTime ?? definition.max) !== undefined) store.limits = createLimits(store)
  registry.page?.revive(store)
  return store
}

export function storeOf(registry: Registry, definition: Definition): Store {
  let store = registry.stores.get(definition)
  if (!store) registry.stores.set(definition, store = createStore(registry, definition))
  return store
}

export function useStore(store: Store, options?: Options): GenericCacheStore {
  const { registry, definition } = store
  if (DEV) checkHandleOptions(options, definition)
  const resolved = resolveOptions(definition.kind, registry.options, definition.kind.global, definition, options)
  if (resolved.autoMountAndUnMount) countUse(store, resolved)
  return store.handles[+resolved.autoMountAndUnMount * 2 + +resolved.autoClearUnused] ??= createHandle(store, resolved)
}

export function createUseStore(definition: Definition): GenericCacheStoreFactory {
  const use: GenericCacheStoreFactory = options => useStore(storeOf(currentRegistry(definition), definition), options)
  if (DEV) definitions.set(use, definition)
  return use
}
