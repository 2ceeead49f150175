import { getCurrentScope, markRaw, onScopeDispose } from 'vue'
import type { Reactive } from 'vue'
import { runUnowned } from '../core/context'
import { CHECKS, DEV, fail } from '../core/diagnostics'
import type { Definition, Kind } from '../core/model'
import { currentRegistry } from '../core/registry'
import { IS_CLIENT } from '../core/side'
import { clearStores, definitions, storeOf } from '../core/store'
import type { OptionSupport } from '../core/options'
import { withLimits } from '../lifetime/limits'
import { lastEntryOrFail, recordOfEntry, records } from '../records/records'
import type {
  CacheStore,
  CacheStoreFactory,
  DefinitionOptions,
  GenericCacheStore,
  GlobalDefaults,
  OwnStore,
} from '../types'
import { createDefinition, createUseStore, useStore, withGlobalDefaults } from './define'

type GetRecord<Id, R> = (id: Id) => R | null | undefined | false
type Creator<Id, R, T> = (record: Reactive<R>, store: OwnStore<Id>) => T

export interface DefineRecordStore extends GlobalDefaults {
  <Id, R extends object, T extends object>(
    getRecord: GetRecord<Id, R>,
    creator: Creator<Id, R, T>,
    options?: DefinitionOptions,
  ): CacheStoreFactory<T, Id>
}

export type WatchRecordStore = <Id, R extends object, T extends object>(
  getRecord: GetRecord<Id, R>,
  creator: Creator<Id, R, T>,
  options?: DefinitionOptions,
) => CacheStore<T, Id>

type Arguments = [
  getRecord: GetRecord<unknown, object>,
  creator: (record: object, store: object) => object,
  options?: DefinitionOptions,
  origin?: string,
]

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'record store' : '', isAutomatic: false, globalDefaults: {} }

function createRecordDefinition(
  supports: OptionSupport[],
  ...[getRecord, creator, options, origin]: Arguments
): Definition {
  const create: Definition['create'] = (slot, handle) => creator(recordOfEntry(slot), handle)
  const behaviour = { kind, origin, features: [records], getRecord, create, whenMissing: lastEntryOrFail }
  const definition = createDefinition(behaviour, creator, options, supports)
  if (CHECKS && typeof getRecord !== 'function') fail('bad-definition', definition, 'getRecord')
  return definition
}

export function defineRecordStoreWith(supports: OptionSupport[], ...args: Arguments): unknown {
  return createUseStore(createRecordDefinition(supports, ...args))
}

/**
 * Defines a store whose entries derive from records that live elsewhere. An entry follows its record
 * through a refetch, and ends when the record goes.
 * @example
 * export const usePersonStore = defineRecordStore(
 *   indexBy(() => usePeopleStore().list),
 *   person => ({ fullName: computed(() => `${person.first} ${person.last}`) }),
 * )
 */
export const defineRecordStore
  = /* @__PURE__ */ withGlobalDefaults(defineRecordStoreWith, [withLimits], kind) as DefineRecordStore

const methods = [
  'get',
  'getRefs',
  'find',
  'load',
  'has',
  'ids',
  'forEach',
  'remove',
  'clear',
  'invalidate',
  'mount',
  'unMount',
  'getUseCount',
  'options',
] as const

/** A handle that finds the current app on each call, and never counts as a use. */
function createRoamingHandle(definition: Definition): GenericCacheStore {
  const handle = Object.fromEntries(methods.map(method => [method, (...args: [never]): unknown => {
    const registry = currentRegistry(definition)
    return runUnowned(registry, () => useStore(storeOf(registry, definition)))[method](...args)
  }]))
  if (DEV) definitions.set(handle, definition)
  return markRaw(handle) as unknown as GenericCacheStore
}

/**
 * Defines a record store and returns its handle. Inside a scope, such as a Pinia setup store, the store
 * ends with that scope. At module level the handle finds the current app on each call.
 * @example const people = watchRecordStore(indexBy(list), person => ({ ... }))
 */
export const watchRecordStore = ((...args: Arguments): GenericCacheStore => {
  const definition = createRecordDefinition([withLimits], ...args)
  if (definition.origin !== undefined || !getCurrentScope()) return createRoamingHandle(definition)

  const registry = currentRegistry(definition)
  const store = storeOf(registry, definition)
  // On a server only the end of the request clears a store: some versions of Vue stop scopes before the payload is
  // written.
  if (IS_CLIENT || !registry.server) {
    onScopeDispose(() => {
      registry.stores.delete(definition)
      clearStores([store])
    })
  }
  return useStore(store)
}) as WatchRecordStore
