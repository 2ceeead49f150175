import { effectScope, reactive, shallowRef, triggerRef } from 'vue'
import { noteCreation } from './dev-checks'
import { DEV, fail } from './diagnostics'
import { copyId, encodeId, isObject } from './ids'
import type { Slot, Store } from './model'
import { runInApp } from './registry'
import type { GenericCacheStore } from './types'
import { stopQueuedWatchers, untracked } from './vue-internals'

/** The slots whose creators are running, innermost last. Creators are synchronous, so it is empty between requests. */
export const creating: Slot[] = []

export function createSlot(store: Store, id: unknown, key: unknown): Slot {
  return { store, id: copyId(id), key, ended: shallowRef(), pins: 0, used: 0, entry: undefined, scope: undefined }
}

function describePath(slots: Slot[]): string {
  return slots.map(({ store, id }) => `${store.definition.name ?? ''}(${encodeId(id)})`).join(' -> ')
}

/** Runs the creator and puts the slot in its store. A creator that throws leaves nothing behind. */
export function buildEntry(slot: Slot, handle: GenericCacheStore): void {
  const { store } = slot
  const { registry, definition } = store
  const server = !import.meta.client && registry.server
  if (server && server.ended) fail('request-ended', definition)
  const isSame = (other: Slot): boolean => other.store === store && Object.is(other.key, slot.key)
  if (creating.some(isSame)) fail('cycle', definition, DEV ? describePath([...creating.slice(creating.findIndex(isSame)), slot]) : undefined)

  const scope = slot.scope = effectScope(true)
  creating.push(slot)
  try {
    const members = untracked(() => runInApp(registry, () => scope.run(() => definition.create(slot, handle))))
    if (members instanceof Promise) fail('async-creator', definition, DEV ? encodeId(slot.id) : undefined)
    if (!isObject(members)) fail('bad-entry', definition, DEV ? encodeId(slot.id) : undefined)
    slot.entry = reactive(members)
  }
  catch (error) {
    stopEntry(slot)
    throw error
  }
  finally {
    creating.pop()
  }

  // A queued watcher would run in the context of whichever request started the flush.
  if (server) stopQueuedWatchers(scope)
  if (DEV) noteCreation(slot, creating.at(-1))
  store.slots.set(slot.key, slot)
  listSlot(slot)
}

/** Makes `has` and `ids` include a slot of the store. */
export function listSlot(slot: Slot): void {
  slot.hidden &&= false
  slot.store.limits?.plan()
  triggerRef(slot.store.changed)
}

/** Stops the entry's scope. One entry's failing clean-up must not keep the others alive. */
export function stopEntry(slot: Slot): void {
  try {
    slot.scope?.stop()
  }
  catch (error) {
    console.error(error)
  }
}

/** Ends an entry, or forgets a hydrated id, with all that was saved for it. */
export function endSlot(slot: Slot): void {
  const { store } = slot
  if (store.slots.get(slot.key) !== slot) return
  store.slots.delete(slot.key)
  if (slot.saved) store.registry.page?.forget(slot.saved)
  stopEntry(slot)
  triggerRef(slot.ended)
  triggerRef(store.changed)
}

/** Ends an entry that nobody uses. An unread hydrated id keeps its state, for a component that hydrates late. */
export function retireSlot(slot: Slot): void {
  if (slot.entry) return endSlot(slot)
  slot.hidden = true
  slot.store.definition.park?.(slot)
  triggerRef(slot.store.changed)
}

/** A copy, because ending an entry can make others. */
export function slotsOf(store: Store): Slot[] {
  return [...store.slots.values()]
}

export function clearStore(store: Store): void {
  slotsOf(store).forEach(endSlot)
}

/** Whether `has` and `ids` include the slot. */
export function isListed(slot: Slot): boolean {
  return !slot.hidden && slot.store.definition.exists?.(slot) !== false
}
