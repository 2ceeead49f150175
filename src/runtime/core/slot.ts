import { triggerRef } from 'vue'
import { runHooks } from './features'
import { copyId, encodeId, keyOf } from './ids'
import type { Hooks, Need, Phase, Slot, Store } from './model'
import { attempt } from './signals'
import { stopScope } from './vue-internals'

/** Stands for all of a store's keys. */
export const EVERY_KEY: unique symbol = Symbol()

export function createSlot(store: Store, id: unknown, key: unknown): Slot {
  return {
    store,
    id: copyId(id),
    key,
    phase: 'ended',
    replaced: undefined,
    holds: 0,
    entry: undefined,
    given: undefined,
    scope: undefined,
    refs: undefined,
    users: undefined,
    takers: 0,
    states: undefined,
  }
}

/** The id's slot, or that of the record which had the id, or a new one that is in no store yet. */
export function slotFor(store: Store, id: unknown): Slot {
  const key = keyOf(id, store.definition)
  return store.slots.get(key) ?? store.formerKeys?.get(key) ?? createSlot(store, id, key)
}

/** Undoes one `slot.holds++`. */
export function releaseSlot(slot: Slot): void {
  if (!--slot.holds) runHooks(slot.store.hooks.released, slot)
}

export function hasJoined({ phase }: Slot): boolean {
  return phase === 'live' || phase === 'dormant'
}

export function isAvailable(slot: Slot, need: Need): boolean {
  const { available } = slot.store.hooks
  if (!available) return true
  for (const hook of available) {
    if (!hook(slot, need)) return false
  }
  return true
}

/** Whether `has` and `ids` include the slot. */
export function isListed(slot: Slot): boolean {
  return hasJoined(slot) && isAvailable(slot, 'list')
}

/** The only place where a phase changes. A hot path passes the phase's hooks, as a look-up by name is slow. */
export function moveSlot(
  slot: Slot,
  phase: Phase,
  hooks: Hooks[Phase][] | undefined = slot.store.hooks[phase],
): void {
  const { store, key } = slot
  if (slot.phase === 'ended') store.slots.set(key, slot)
  if (phase === 'ended') store.slots.delete(key)
  slot.phase = phase
  runHooks(hooks, slot)
}

/** Tells those who asked which ids there are. */
export function announce({ store, key }: Slot): void {
  store.changes?.trigger(key)
  store.changes?.trigger(EVERY_KEY)
}

/** Makes the effects that have the slot's entry ask for it again. */
export function announceReplacement({ replaced }: Slot): void {
  if (replaced) attempt(triggerRef, replaced)
}

/** Makes `has` and `ids` include a slot that has no entry. */
export function listSlot(slot: Slot): void {
  moveSlot(slot, 'dormant')
  announce(slot)
}

export function stopEntry(slot: Slot): void {
  if (slot.scope) stopScope(slot.scope)
  runHooks(slot.store.hooks.stopped, slot)
}

/** Ends an entry, or forgets an unread id. */
export function endSlot(slot: Slot): void {
  if (slot.phase === 'ended' || slot.phase === 'building') return
  moveSlot(slot, 'ended')
  stopEntry(slot)
  announceReplacement(slot)
  announce(slot)
}

/** Frees a slot that nobody needs. */
export function retireSlot(slot: Slot): void {
  if (slot.phase === 'live') {
    endSlot(slot)
  }
  else if (slot.phase === 'dormant' || slot.phase === 'deferred') {
    moveSlot(slot, 'retired')
    announce(slot)
  }
}

/** For messages: `people(1) -> teams("a")`. */
export function describePath(slots: Slot[]): string {
  return slots.map(({ store, id }) => `${store.definition.name ?? ''}(${encodeId(id)})`).join(' -> ')
}
