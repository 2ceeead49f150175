// Reads and sets a data store's data with no request.
import { toValue } from 'vue'
import { cache, trackSlot } from '../cache/cache'
import { readField } from '../cache/from-payload'
import { isDeletion, now } from '../cache/state'
import type { Update } from '../cache/state'
import { DEV } from '../core/diagnostics'
import { runHooks, useFeature } from '../core/features'
import type { CoreHandle, Slot, Store } from '../core/model'
import { slotFor } from '../core/slot'
import { guard } from '../core/store'
import { noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { isCallerComponent } from './caller'
import { isIdle, knownState, put } from './own-state'

/** The slot for an id that a method of the store's handle was given. */
export function slotOfArgument(store: Store, id: unknown): Slot {
  guard(store)
  return slotFor(store, toValue(id))
}

/** Gives the slot a whole value, which is newer than all that it has. */
export function setValue(slot: Slot, value: unknown): void {
  if (isIdle(slot.id) || value === undefined) return
  put(slot, isCallerComponent() && !isDeletion(value) ? 'seed' : 'setData', value, now())
}

/** Runs an updater on the slot's confirmed data, and on what is on its way. */
export function patchValue(slot: Slot, update: Update): void {
  const { store, id, key } = slot
  const state = knownState(slot)
  const old = isDeletion(state?.confirmed) ? undefined : state?.confirmed
  const patched = update(old)
  const isChanged = patched !== undefined && patched !== old
  // The updater may have made or ended the entry.
  if (isChanged || state?.request) put(slotFor(store, id), 'patch', [update, isChanged ? patched : undefined], now())
  // A page on its way may bring the record as it was before.
  else if (!state) useFeature(store, cache).changes.noteInvalidation(key)
}

export function addPeek(handle: CoreHandle, store: Store): void {
  Object.assign(handle, {
    peek(id: unknown): unknown {
      if (DEV && store.definition.isStub) handle.get(toValue(id))
      const slot = slotOfArgument(store, id)
      const state = knownState(slot)
      trackSlot(slot)
      if (DEV && slot.phase === 'ended') runHooks(store.hooks.notFound, slot.id)
      if (state) return readField(state, 'data')
      if (savedFor(slot)) noteDifference()
    },
  })
}
