import { DEV } from '../core/diagnostics'
import { copyId } from '../core/ids'
import type { Definition, Kind } from '../core/model'
import type { OptionSupport } from '../core/options'
import { withLimits } from '../lifetime/limits'
import type { CacheStoreFactory, DefinitionOptions, GlobalDefaults, OwnStore } from '../types'
import { createDefinition, createUseStore, withGlobalDefaults } from './define'

export interface DefineCacheStore extends GlobalDefaults {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a creator that does not type its id takes any
  <T extends object, Id = any>(
    creator: (id: Id, store: OwnStore<Id>) => T,
    options?: DefinitionOptions,
  ): CacheStoreFactory<T, Id>
}

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'cache store' : '', isAutomatic: true, globalDefaults: {} }

export function defineCacheStoreWith(
  supports: OptionSupport[],
  creator: (id: unknown, store: object) => object,
  options?: DefinitionOptions,
  origin?: string,
): unknown {
  const create: Definition['create'] = (slot, handle) => creator(copyId(slot.id), handle)
  return createUseStore(createDefinition({ kind, origin, create }, creator, options, supports))
}

/**
 * Defines a store that builds one shared reactive entry for each id. Each app, and so each request, has its own
 * entries.
 * @example
 * export const useCounter = defineCacheStore((id: string) => {
 *   const count = ref(0)
 *   return { count, double: computed(() => count.value * 2) }
 * })
 * const counter = useCounter().get('likes')
 */
export const defineCacheStore
  = /* @__PURE__ */ withGlobalDefaults(defineCacheStoreWith, [withLimits], kind) as DefineCacheStore
