// The methods that a data store's handle has besides those of every handle.
import { toValue } from 'vue'
import { DEV, fail } from '../core/diagnostics'
import { runHooks, useFeature } from '../core/features'
import type { CoreHandle, Definition, Slot, Store } from '../core/model'
import { slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { cache, statesOf, trackCache } from './cache'
import { SAVING } from './change'
import { checkOptimistic } from './check-optimistic'
import { httpError, toFailure } from './errors'
import { isIdle, knownState, ownState, put } from './own-state'
import { compareField } from './refs'
import { Deletion, now } from './state'
import { addViewOptions } from './views'
import { Write } from './write-queue'
import type { WriteOptions } from './write-queue'

declare module '../core/model' {
  interface Definition {
    /** In a test: its data comes from its creator. */
    isStub?: boolean
  }
}

// A data store's handle has its store under this key. V8's quick collections keep what is in a WeakMap.
const STORE: unique symbol = Symbol()

/** The store behind what a list's `useRows` has returned. */
export function rowStoreOf(handle: unknown, list: Definition): Store {
  return Object(handle)[STORE] ?? fail('not-a-data-store', list, 'defineListStore()')
}

export function createDeletion(slot: Slot): Deletion {
  return new Deletion(toFailure(slot, httpError('deleted', 404, 'Not Found', slot.id, slot.store.definition)).error)
}

/** The methods that a list store's handle has too. */
export function addCacheMethods(handle: CoreHandle, store: Store): void {
  addViewOptions(handle, store)
  Object.assign(handle, {
    isSaving(...ids: unknown[]): boolean {
      guard(store)
      const own = useFeature(store, cache)
      const slot = ids.length ? slotFor(store, toValue(ids[0])) : undefined
      trackCache(own, slot ? slot.key : SAVING)
      const isSaving = slot ? statesOf(slot).some(state => state.writes.length) : own.writeCount > 0
      // The server's HTML shows no write.
      if (isSaving && store.registry.page) noteDifference()
      return isSaving
    },
  })
}

export function addDataMethods(handle: CoreHandle, store: Store): void {
  function slotOf(id: unknown): Slot {
    guard(store)
    return slotFor(store, toValue(id))
  }

  /** A write to a row's temporary id goes to its real one. */
  function slotToWrite(id: unknown): Slot {
    const slot = slotOf(id)
    const realId = knownState(slot)?.realId
    return realId === undefined ? slot : slotOf(realId)
  }

  function setData(id: unknown, value: unknown): void {
    const slot = slotToWrite(id)
    if (isIdle(slot.id) || value === undefined) return
    if (typeof value !== 'function') return put(slot, 'setData', value, now())
    const confirmed = knownState(slot)?.confirmed
    const old = confirmed instanceof Deletion ? undefined : confirmed
    const patched = value(old)
    // The updater may have made or ended the entry.
    if (patched !== undefined && patched !== old) put(slotToWrite(id), 'patch', patched, now())
  }

  function peek(id: unknown): unknown {
    if (DEV && store.definition.isStub) handle.get(toValue(id))
    const slot = slotOf(id)
    const state = knownState(slot)
    trackCache(state?.cache ?? useFeature(store, cache), slot.key)
    if (DEV && slot.phase === 'ended') runHooks(store.hooks.notFound, slot.id)
    if (state) compareField(state, 'data')
    else if (savedFor(slot)) noteDifference()
    return state?.data
  }

  function write(slot: Slot, options: WriteOptions, usage: string): Promise<unknown> {
    const { request, optimistic = request } = options
    if (isIdle(slot.id) || typeof request !== 'function' || typeof optimistic !== 'function') {
      fail('bad-write', store.definition, usage)
    }
    return new Write(options).addTo(ownState(slot))
  }

  function mutate(id: unknown, options: WriteOptions): Promise<unknown> {
    const { request, optimistic } = Object(options) as WriteOptions
    const checked = DEV && typeof optimistic === 'function' ? checkOptimistic(optimistic, store) : optimistic
    return write(slotToWrite(id), { request, optimistic: checked }, 'mutate(id, { request })')
  }

  function deleteData(id: unknown, request?: WriteOptions['request']): unknown {
    const slot = slotToWrite(id)
    const deletion = createDeletion(slot)
    if (request !== undefined) {
      return write(slot, { request, value: deletion }, 'deleteData(id, request)').then(() => {})
    }
    if (!isIdle(slot.id)) put(slot, 'setData', deletion, now())
  }

  addCacheMethods(handle, store)
  Object.assign(handle, {
    [STORE]: store,
    peek,
    setData: (id: unknown, value: unknown) => untracked(() => setData(id, value)),
    mutate: async (id: unknown, options: WriteOptions) => untracked(() => mutate(id, options)),
    deleteData: async (id: unknown, request?: WriteOptions['request']) => untracked(() => deleteData(id, request)),
  })
}
