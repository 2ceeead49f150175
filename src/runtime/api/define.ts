// What all define functions share: their options, and the features that every store has.
import { DEV, fail } from '../core/diagnostics'
import { useFeature } from '../core/features'
import type { Definition, Store } from '../core/model'
import { currentRegistry } from '../core/registry'
import { storeOf } from '../core/store'
import { checkDefinitionOptions, checkHandleOptions, devChecks, warnIfInRequest } from '../dev/checks'
import { limits } from '../features/limits'
import type { Kind } from '../features/options'
import { useCount } from '../features/use-count'
import { claimName } from '../server/names'
import type { DefinitionOptions, GenericCacheStore, GenericCacheStoreFactory, GlobalDefaults, Options } from '../types'

/** For hot reload and stubs: the definition behind a `useX` function or a module-level handle. It holds no entries. */
export const definitions = /* @__PURE__ */ new WeakMap<object, Definition>()

/** Adds the functions for a kind's process-wide defaults to its define function. */
export function withGlobalDefaults<F extends object>(define: F, kind: Kind): F & GlobalDefaults {
  return Object.assign<F, GlobalDefaults>(define, {
    setGlobalDefaultOptions(options) {
      if (DEV) {
        checkHandleOptions(options)
        warnIfInRequest()
      }
      kind.globalDefaults = { ...kind.globalDefaults, ...options }
    },
    getGlobalDefaultOptions: () => ({
      autoMountAndUnMount: kind.globalDefaults.autoMountAndUnMount ?? kind.isAutomatic,
      autoClearUnused: kind.globalDefaults.autoClearUnused ?? kind.isAutomatic,
    }),
    resetGlobalDefaultOptions() {
      kind.globalDefaults = {}
    },
  })
}

/** What one kind of store adds. `origin` is the argument that the Nuxt module's build adds to a top-level call. */
type Behaviour = Omit<Definition, 'name' | 'options' | 'features'> & Partial<Pick<Definition, 'features'>>

export function createDefinition(behaviour: Behaviour, creator: unknown, options: DefinitionOptions | undefined): Definition {
  const definition: Definition = {
    ...behaviour,
    name: options?.name || behaviour.origin,
    options: { ...options },
    features: [limits, useCount, ...DEV ? [devChecks] : [], ...behaviour.features ?? []],
  }
  const { max = 0, gcTime = 0 } = definition.options
  if (typeof creator !== 'function') fail('bad-definition', definition, 'creator')
  if (!(max >= 0 && Math.floor(max) === max)) fail('bad-option', definition, 'max')
  if (!(gcTime >= 0 && typeof gcTime === 'number')) fail('bad-option', definition, 'gcTime')
  if (DEV) checkDefinitionOptions(definition)
  // In development an edit would leave a stale claim. There the build warns of a clash.
  if (!DEV && import.meta.server) claimName(definition)
  return definition
}

export function useStore(store: Store, options?: Options): GenericCacheStore {
  if (DEV) checkHandleOptions(options, store.definition)
  return useFeature(store, useCount).use(options)
}

export function createUseStore(definition: Definition): GenericCacheStoreFactory {
  const use: GenericCacheStoreFactory = options => useStore(storeOf(currentRegistry(definition), definition), options)
  if (DEV) definitions.set(use, definition)
  return use
}
