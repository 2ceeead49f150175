import { onScopeDispose, queuePostFlushCb } from 'vue'
import type { ComputedRef, Ref } from 'vue'
import { createDefinition, createUseStore, withGlobalDefaults } from '../core/define'
import { DEV, fail } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import type { Kind, Registry, Slot } from '../core/model'
import { endSlot } from '../core/store'
import type { AnyFunction, DefinitionOptions, GlobalDefaults, Handle, Options, OwnStore } from '../core/types'
import { piniaOfApp, piniaOfStore } from './pinia-internals'
import type { Pinia, PiniaStore, UsePiniaStore } from './pinia-internals'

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
  <S extends { $id: string }, Id>(define: (id: Id, family: OwnStore<Id>) => () => S, options?: DefinitionOptions): (options?: Options) => StoreFamily<S, Id>
}

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { builtIn: true, global: {} }

// The Pinia ids that live entries have. Keyed by registry, so each request has its own.
const claims = new WeakMap<Registry, Set<string>>()

// What deletes an ended entry's state after the flush, by Pinia id. A server deletes at once, so no request is in it.
const deletions = new Map<string, () => void>()

function deleteStateAfterFlush(pinia: Pinia, piniaId: string): void {
  function deleteState(): void {
    if (deletions.get(piniaId) === deleteState && deletions.delete(piniaId)) delete pinia.state.value[piniaId]
  }
  deletions.get(piniaId)?.()
  deletions.set(piniaId, deleteState)
  queuePostFlushCb(deleteState)
}

function createEntry(slot: Slot, usePiniaStore: UsePiniaStore): PiniaStore {
  const { registry, definition } = slot.store
  const piniaId = usePiniaStore?.$id
  if (typeof usePiniaStore !== 'function' || piniaId === undefined) fail('bad-family', definition, encodeId(slot.id))
  const pinia = piniaOfApp(registry.app)
  // Pinia would fall back to the instance of whichever request came last.
  if (!pinia && registry.server) fail('no-pinia', definition)

  const claimed = claims.get(registry) ?? new Set()
  claims.set(registry, claimed)
  if (claimed.has(piniaId)) fail('pinia-id-clash', definition, piniaId)
  // An entry that ended in this flush must not pass its state on.
  deletions.get(piniaId)?.()
  const parked = slot.saved?.parked
  if (parked) pinia!.state.value[piniaId] = parked
  // From here on the entry, not the page, answers for the state.
  slot.saved = { ...slot.saved, parked: undefined, pinia: registry.server && piniaId }

  const entry = createPiniaStore(usePiniaStore, pinia)
  claimed.add(piniaId)
  const dispose = entry.$dispose
  entry.$dispose = () => endSlot(slot)
  onScopeDispose(() => {
    dispose()
    claimed.delete(piniaId)
    // The store's getters throw without its state, and a leaving component may still read them in this flush.
    if (registry.server) delete pinia!.state.value[piniaId]
    else deleteStateAfterFlush(piniaOfStore(entry), piniaId)
  })
  return entry
}

/** Pinia registers a store before it runs its setup, so one that throws must be taken out again. */
function createPiniaStore(usePiniaStore: UsePiniaStore, pinia: Pinia | undefined): PiniaStore {
  try {
    return usePiniaStore(pinia)
  }
  catch (error) {
    const broken = usePiniaStore(pinia)
    broken.$dispose()
    delete piniaOfStore(broken).state.value[broken.$id]
    throw error
  }
}

/** Takes the state of an unread hydrated id out of Pinia, and keeps it for a component that hydrates late. */
function park({ saved, store }: Slot): void {
  if (saved?.pinia === undefined) return
  const states = piniaOfApp(store.registry.app)!.state.value
  saved.parked ??= states[saved.pinia]
  delete states[saved.pinia]
}

function define(defineOne: (id: unknown, family: OwnStore<unknown>) => UsePiniaStore, options?: DefinitionOptions, origin?: string): unknown {
  const definition = createDefinition({ kind, origin, park, create: (slot, handle) => createEntry(slot, defineOne(slot.id, handle)) }, defineOne, options)
  if (DEV) {
    definition.hotUpdate = (slot, handle) => {
      const entry = slot.entry as PiniaStore
      const usePiniaStore = defineOne(slot.id, handle)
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
export const defineStoreFamily = /* @__PURE__ */ withGlobalDefaults(define, kind) as unknown as DefineStoreFamily
