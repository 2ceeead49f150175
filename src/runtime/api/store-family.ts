import { toRaw } from 'vue'
import type { ComputedRef, Ref } from 'vue'
import { DEV } from '../core/diagnostics'
import { copyId } from '../core/ids'
import type { Definition, Kind } from '../core/model'
import type { AnyFunction } from '../core/refs'
import type { OptionSupport } from '../core/options'
import { withLimits } from '../lifetime/limits'
import { createFamilyEntry, familyPayload } from '../pinia/family-entries'
import { piniaOfStore } from '../pinia/pinia-internals'
import type { PiniaStore, UsePiniaStore } from '../pinia/pinia-internals'
import type { DefinitionOptions, GlobalDefaults, Handle, Options, OwnStore } from '../types'
import { createDefinition, createUseStore, withGlobalDefaults } from './define'

type IsReadonly<S, K extends keyof S>
  = (<X>() => X extends Pick<S, K> ? 1 : 2) extends (<X>() => X extends Readonly<Pick<S, K>> ? 1 : 2) ? true : false

/** A Pinia store's state and getters, each as a ref. */
export type FamilyRefs<S> = {
  [K in keyof S as K extends `${'$' | '_'}${string}` ? never : S[K] extends AnyFunction ? never : K]:
  IsReadonly<S, K> extends true ? ComputedRef<S[K]> : Ref<S[K]>
}

/** The handle of a family whose entries are Pinia stores of type `S`. */
export type StoreFamily<S, Id> = Handle<S, FamilyRefs<S>, Id>

export interface DefineStoreFamily extends GlobalDefaults {
  <S extends { $id: string }, Id>(
    define: (id: Id, family: OwnStore<Id>) => () => S,
    options?: DefinitionOptions,
  ): (options?: Options) => StoreFamily<S, Id>
}

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'family' : '', isAutomatic: true, globalDefaults: {} }

/**
 * Callers get an object that stands for the next user's store after `clearCacheStores`. An action that is under way
 * must go on with its own, so that is its `this`.
 */
function bindActions(entry: PiniaStore): PiniaStore {
  const members = toRaw(entry as object) as Record<string, unknown>
  for (const [key, member] of Object.entries(members)) {
    if (typeof member !== 'function') continue
    // Unlike `bind`, a proxy keeps the properties of a test's spy.
    members[key] = new Proxy(member, { apply: (action, _this, args) => Reflect.apply(action, entry, args) })
  }
  return entry
}

export function defineStoreFamilyWith(
  supports: OptionSupport[],
  defineOne: (id: unknown, family: object) => UsePiniaStore,
  options?: DefinitionOptions,
  origin?: string,
): unknown {
  const create: Definition['create'] = (slot, handle) =>
    bindActions(createFamilyEntry(slot, defineOne(copyId(slot.id), handle)))
  const definition = createDefinition({ kind, origin, features: [familyPayload], create }, defineOne, options, supports)
  if (DEV) {
    definition.hotUpdate = (slot, handle) => {
      const entry = slot.entry as PiniaStore
      const usePiniaStore = defineOne(copyId(slot.id), handle)
      return usePiniaStore.$id === entry.$id && !!usePiniaStore(piniaOfStore(entry), entry)
    }
  }
  return createUseStore(definition)
}

/**
 * Defines a store whose entries are real Pinia stores, one for each id. An entry that ends leaves nothing in Pinia.
 * @example
 * export const useCart = defineStoreFamily((id: string) => defineStore(`cart/${id}`, {
 *   state: () => ({ items: [] as string[] }),
 * }))
 * useCart().get('main').items.push('tea')
 */
export const defineStoreFamily
  = /* @__PURE__ */ withGlobalDefaults(defineStoreFamilyWith, [withLimits], kind) as DefineStoreFamily
