// What all define functions share: their options, and the features that every store has.
import { CHECKS, DEV, fail } from '../core/diagnostics'
import { nextFactoryOrigin } from '../core/factory-names'
import { useFeature } from '../core/features'
import type { Definition, Kind, Store } from '../core/model'
import { currentRegistry } from '../core/registry'
import type { OptionSupport } from '../core/options'
import { definitions, storeOf } from '../core/store'
import { checkDefinitionOptions, checkHandleOptions, devChecks, warnIfInRequest } from '../dev/checks'
import { addAllWording } from '../dev/wording'
import { useCount } from '../lifetime/use-count'
import { claimName } from '../server/names'
import type { DefinitionOptions, GenericCacheStore, GenericCacheStoreFactory, GlobalDefaults, Options } from '../types'

if (DEV) addAllWording()

type DefineWith = (supports: OptionSupport[], ...args: never[]) => unknown

/** A public define function: it supports all the options of its kind, and has the kind's process-wide defaults. */
export function withGlobalDefaults(defineWith: DefineWith, supports: OptionSupport[], kind: Kind): GlobalDefaults {
  return Object.assign<object, GlobalDefaults>((...args: never[]) => defineWith(supports, ...args), {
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

export function createDefinition(
  behaviour: Behaviour,
  creator: unknown,
  options: DefinitionOptions | undefined,
  supports: OptionSupport[],
): Definition {
  const origin = behaviour.origin ?? nextFactoryOrigin()
  const definition: Definition = {
    ...behaviour,
    origin,
    name: options?.name || origin,
    options: { ...options },
    features: [useCount, ...DEV ? [devChecks] : [], ...behaviour.features ?? []],
  }
  if (CHECKS && typeof creator !== 'function') fail('bad-definition', definition, 'creator')
  for (const support of supports) support(definition)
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
  definitions.set(use, definition)
  return use
}
