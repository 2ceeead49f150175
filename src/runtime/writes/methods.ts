// The methods of a data store's handle that write, and those that tell of writes.
import { trackSlot } from '../cache/cache'
import { createDeletion } from '../cache/errors'
import { DEV, fail } from '../core/diagnostics'
import { copyId } from '../core/ids'
import type { CoreHandle, Registry, Slot, Store } from '../core/model'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { noteDifference } from '../hydration/differences'
import { setValue, slotOfArgument } from '../loads/data-methods'
import { isIdle, ownState } from '../loads/own-state'
import type { StoreWrite } from '../write-types'
import { checkOptimistic } from './check-optimistic'
import { stableKeyOf } from './identity'
import { queueOf, Write, writesOf } from './write'
import type { WriteOptions } from './write'

type Given = WriteOptions & { value?: unknown }

type Functions = Partial<Record<'request' | 'optimistic' | 'merge', unknown>>

const isFunction = (value: unknown): boolean => typeof value === 'function'

/** Whether a write has a `request`, and its other functions are functions. */
export const hasFunctions = ({ request, optimistic = request, merge = request }: Functions): boolean =>
  [request, optimistic, merge].every(isFunction)

/** What the app may see of these writes. */
export function viewsOf(writes: readonly Write[], { page }: Registry): StoreWrite<unknown>[] {
  // The server's HTML shows no write.
  if (writes.length && page) noteDifference()
  return writes.map(write => write.view)
}

export const isAnyPending = (views: StoreWrite<unknown>[]): boolean => views.some(view => view.status === 'pending')

export function addWriteMethods(handle: CoreHandle, store: Store): void {
  function write(ids: unknown, options: WriteOptions, valueOf: (slot: Slot) => unknown, usage: string): unknown {
    guard(store)
    const slots = Array.isArray(ids) ? Array.from(ids, id => slotOfArgument(store, id)) : []
    const keys = new Set(slots.filter(slot => !isIdle(slot.id)).map(slot => slot.key))
    if (!keys.size || keys.size < slots.length || !hasFunctions(options)) fail('bad-write', store.definition, usage)
    const values = slots.map(valueOf)
    return new Write(store, new Map(slots.map((slot, index) => [ownState(slot), values[index]])), options).start()
  }

  function mutate(ids: unknown, given: Given, isMany: boolean, usage: string): unknown {
    const { request, optimistic, merge, value, mayChangeId, keepOnError } = Object(given) as Given
    if ((value !== undefined && (optimistic || isFunction(value) !== isMany)) || (isMany && mayChangeId)) {
      fail('bad-write', store.definition, usage)
    }
    const checked = DEV && isFunction(optimistic) ? checkOptimistic(optimistic!, store) : optimistic
    const valueOf = (slot: Slot): unknown =>
      isMany && value ? (value as (id: unknown) => unknown)(copyId(slot.id)) : value
    return write(ids, { request, optimistic: checked, merge, mayChangeId, keepOnError, isMany }, valueOf, usage)
  }

  async function remove(ids: unknown, request: Given['request'], isMany: boolean, usage: string): Promise<void> {
    await untracked(() => write(ids, { request, isMany }, createDeletion, usage))
  }

  function writes(...ids: unknown[]): StoreWrite<unknown>[] {
    guard(store)
    const { registry } = store
    if (!ids.length) return viewsOf([...writesOf(registry)].filter(write => write.store === store), registry)
    const slot = slotOfArgument(store, ids[0])
    trackSlot(slot)
    return viewsOf(slot.states?.flatMap(queueOf) ?? [], registry)
  }

  Object.assign(handle, {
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
      untracked(() => setValue(slot, createDeletion(slot)))
    },
  })
}
