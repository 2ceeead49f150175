// The methods of a data store's handle that change data, and those that tell of writes.
import { toValue } from 'vue'
import { trackSlot } from '../cache/cache'
import { change } from '../cache/change'
import { createDeletion } from '../cache/errors'
import type { Update } from '../cache/state'
import { CHECKS, fail } from '../core/diagnostics'
import { copyId, keyOf } from '../core/ids'
import type { CoreHandle, Registry, Slot, Store } from '../core/model'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { noteDifference } from '../hydration/differences'
import { patchValue, setValue, slotOfArgument } from '../loads/data-methods'
import { isIdle, ownState } from '../loads/own-state'
import { idReader } from '../loads/record-ids'
import { reloadIfShown } from '../loads/start'
import type { StoreWrite } from '../write-types'
import { claimId, stableKeyOf } from './identity'
import { withoutEdits } from './optimistic'
import { writesOf } from './unsaved'
import { queueOf, Write } from './write'
import type { WriteOptions } from './write'

type Given = Omit<WriteOptions, 'idOf'> & { value?: unknown }

type Functions = Partial<Record<'request' | 'optimistic' | 'merge', unknown>>

const isFunction = (value: unknown): boolean => typeof value === 'function'

/** Whether a write has a `request`, and its other functions are functions. */
export const hasFunctions = ({ request, optimistic = request, merge = request }: Functions): boolean =>
  [request, optimistic, merge].every(isFunction)

/** The pending and the kept writes of every store, oldest first. Reactive. */
export const allWrites = (registry: Registry): Write[] => [...writesOf(registry)] as Write[]

/** What the app may see of these writes. */
export function viewsOf(writes: readonly Write[], { page }: Registry): StoreWrite<unknown>[] {
  // The server's HTML shows no write.
  if (writes.length && page) noteDifference()
  return writes.map(write => write.view)
}

export const isAnyPending = (views: StoreWrite<unknown>[]): boolean => views.some(view => view.status === 'pending')

export function addWriteMethods(handle: CoreHandle, store: Store): void {
  function write(ids: unknown, options: Given, valueOf: (slot: Slot) => unknown, usage: string): unknown {
    guard(store)
    const slots = Array.isArray(ids) ? Array.from(ids, id => slotOfArgument(store, id)) : []
    const keys = new Set(slots.filter(slot => !isIdle(slot.id)).map(slot => slot.key))
    const { definition } = store
    // In production too, where such a write would otherwise resolve and save nothing.
    if (!Array.isArray(ids) || keys.size < slots.length || !hasFunctions(options)) fail('bad-write', definition, usage)
    if (!keys.size) return
    const values = slots.map(valueOf)
    const idOf = idReader(definition.options.key, definition)
    return new Write(store, slots.map((slot, index) => [ownState(slot), values[index]]), { ...options, idOf }).start()
  }

  function mutate(ids: unknown, given: Given, isMany: boolean, usage: string): unknown {
    const { request, optimistic, merge, value, mayChangeId, keepOnError } = Object(given) as Given
    if (CHECKS && ((value !== undefined && (optimistic || isFunction(value) !== isMany)) || (isMany && mayChangeId))) {
      fail('bad-write', store.definition, usage)
    }
    const checked = isFunction(optimistic) ? withoutEdits(optimistic!, store) : optimistic
    const valueOf = (slot: Slot): unknown =>
      isMany && value ? (value as (id: unknown) => unknown)(copyId(slot.id)) : value
    return write(ids, { request, optimistic: checked, merge, mayChangeId, keepOnError, isMany }, valueOf, usage)
  }

  async function remove(ids: unknown, request: Given['request'], isMany: boolean, usage: string): Promise<void> {
    await untracked(() => write(ids, { request, isMany }, createDeletion, usage))
  }

  /** A former id may be another record's by now, so only the server can say which one was meant. */
  function askIfRenamed(slot: Slot, id: unknown): boolean {
    if (slot.key === keyOf(id)) return false
    change(ownState(slot), 'invalidate', true)
    reloadIfShown(ownState(slot))
    return true
  }

  function setData(id: unknown, value: unknown): void {
    const slot = slotOfArgument(store, id)
    if (isIdle(slot.id) || value === undefined) return
    if (isFunction(value)) {
      patchValue(slot, value as Update)
      return void askIfRenamed(slot, id)
    }
    // A record takes a former id for itself, unless it is the one that had it.
    const { definition } = store
    const isOwn = slot.key === keyOf(id) || slot.key === keyOf(idReader(definition.options.key, definition)(value))
    setValue(isOwn ? slot : claimId(store, id), value)
  }

  function writes(...ids: unknown[]): StoreWrite<unknown>[] {
    guard(store)
    const { registry } = store
    if (!ids.length) return viewsOf(allWrites(registry).filter(write => write.store === store), registry)
    const slot = slotOfArgument(store, ids[0])
    trackSlot(slot)
    return viewsOf(slot.states?.flatMap(queueOf) ?? [], registry)
  }

  Object.assign(handle, {
    setData: (id: unknown, value: unknown) => untracked(() => setData(toValue(id), value)),
    writes,
    isSaving: (...ids: unknown[]) => isAnyPending(writes(...ids)),
    keyOf: (id: unknown) => stableKeyOf(slotOfArgument(store, id)),
    mutate: async (id: unknown, given: Given) => untracked(() => mutate([id], given, false, 'mutate(id, { request })')),
    mutateMany: async (ids: unknown, given: Given) =>
      untracked(() => mutate(ids, given, true, 'mutateMany(ids, { request })')),
    deleteMany: (ids: unknown, request: Given['request']) => remove(ids, request, true, 'deleteMany(ids, request)'),
    async deleteData(id: unknown, request?: Given['request']) {
      if (request !== undefined) return remove([id], request, false, 'deleteData(id, request)')
      const slot = slotOfArgument(store, id)
      untracked(() => askIfRenamed(slot, toValue(id)) || setValue(slot, createDeletion(slot)))
    },
  })
}
