import { getCurrentScope, isReactive, isRef, markRaw, onScopeDispose, reactive, watch } from 'vue'
import type { Reactive } from 'vue'
import { createDefinition, createUseStore, definitions, storeOf, useStore, withGlobalDefaults } from './define'
import { warnIfShared } from './dev-checks'
import { DEV, explain, fail } from './diagnostics'
import { forward, lastTargets } from './forward'
import { encodeId, isObject } from './ids'
import type { Definition, Kind, Slot } from './model'
import { currentRegistry } from './registry'
import { computedInApp, runUnowned } from './source'
import { clearStore, endSlot } from './store'
import type { CacheStore, CacheStoreFactory, DefinitionOptions, GenericCacheStore, GlobalDefaults, OwnStore } from './types'

type GetRecord<Id, R> = (id: Id) => R | null | undefined | false
type Creator<Id, R, T> = (record: Reactive<R>, store: OwnStore<Id>) => T

export interface DefineRecordStore extends GlobalDefaults {
  <Id, R extends object, T extends object>(getRecord: GetRecord<Id, R>, creator: Creator<Id, R, T>, options?: DefinitionOptions): CacheStoreFactory<T, Id>
}

export type WatchRecordStore
  = <Id, R extends object, T extends object>(getRecord: GetRecord<Id, R>, creator: Creator<Id, R, T>, options?: DefinitionOptions) => CacheStore<T, Id>

type Arguments = [getRecord: GetRecord<unknown, object>, creator: Creator<unknown, object, object>, options?: DefinitionOptions, origin?: string]

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { builtIn: false, global: {} }

function followRecord(slot: Slot, getRecord: Arguments[0]): NonNullable<Slot['record']> {
  return computedInApp<[object] | undefined>(slot.store.registry, (previous) => {
    // An ended entry stays with the record that it had.
    if (slot.entry && !slot.scope!.active) return previous
    const record = getRecord(slot.id)
    if (!record) return
    if (!isObject(record) || isRef(record) || record instanceof Promise) fail('bad-record', slot.store.definition, encodeId(slot.id))
    if (DEV) warnIfShared(slot, record)
    // A record of a shallow source may have changed unseen, so it always gets a new box.
    return isReactive(record) && previous?.[0] === record ? previous : [reactive(record)]
  })
}

function createRecordDefinition(...[getRecord, creator, options, origin]: Arguments): Definition {
  function exists(slot: Slot): boolean {
    const found = !!(slot.record ??= followRecord(slot, getRecord)).value
    // While the page hydrates, the source of a hydrated id may still arrive.
    if (!found && !slot.entry && !slot.store.registry.page?.host.isHydrating) slot.hidden = true
    return found
  }

  function missing(id: unknown): never {
    // vue-cache-store 1 has this message, so the advice goes in the cause.
    const message = `defineRecordStore(): Record id "${isObject(id) ? encodeId(id) : String(id)}" not found.`
    const code = 'record-not-found'
    throw Object.assign(new Error(message, DEV ? { cause: new Error(explain(code, definition, encodeId(id))) } : undefined), { code })
  }

  function create(slot: Slot, handle: GenericCacheStore): object {
    const record = slot.record!
    let last = record.value![0]
    const current = (): object => last = record.value?.[0] ?? last
    // Ending in the flush keeps the entry of a record that is taken out and put back in one go.
    if (!slot.store.registry.server) watch(record, box => box ? current() : endSlot(slot))
    const forwarded = forward(current)
    if (DEV) lastTargets.set(forwarded, () => last)
    return creator(forwarded, handle)
  }

  const definition: Definition = createDefinition({ kind, origin, exists, missing, create }, creator, options)
  if (typeof getRecord !== 'function') fail('bad-definition', definition, 'getRecord')
  return definition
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
export const defineRecordStore = /* @__PURE__ */ withGlobalDefaults(
  (...args: Arguments) => createUseStore(createRecordDefinition(...args)),
  kind,
) as DefineRecordStore

const methods = ['get', 'getRefs', 'find', 'load', 'has', 'ids', 'forEach', 'remove', 'clear', 'mount', 'unMount', 'getUseCount', 'options'] as const

/** A handle that finds the current app on each call, and never counts as a use. */
function createRoamingHandle(definition: Definition): GenericCacheStore {
  const handle = Object.fromEntries(methods.map(method => [method, (argument: never): unknown => {
    const registry = currentRegistry(definition)
    return runUnowned(registry, () => useStore(storeOf(registry, definition)))[method](argument)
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
  const definition = createRecordDefinition(...args)
  if (definition.origin !== undefined || !getCurrentScope()) return createRoamingHandle(definition)

  const registry = currentRegistry(definition)
  const store = storeOf(registry, definition)
  onScopeDispose(() => {
    registry.stores.delete(definition)
    clearStore(store)
  })
  return useStore(store)
}) as WatchRecordStore
