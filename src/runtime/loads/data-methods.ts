// The methods of a data store's handle that read and set data with no request.
import { toValue } from 'vue'
import { trackSlot } from '../cache/cache'
import { readField } from '../cache/from-payload'
import { isDeletion, now } from '../cache/state'
import type { Update } from '../cache/state'
import { DEV } from '../core/diagnostics'
import { runHooks, useFeature } from '../core/features'
import type { CoreHandle, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { isCallerComponent } from './caller'
import { isIdle, knownState, put } from './own-state'
import { checkReplayedPatches } from './patches'

declare module '../core/model' {
  interface Definition {
    /** In a test: its data comes from its creator. */
    isStub?: boolean
  }
}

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

export function addDataMethods(handle: CoreHandle, store: Store): void {
  function setData(id: unknown, value: unknown): void {
    const slot = slotOfArgument(store, id)
    if (isIdle(slot.id) || typeof value !== 'function') return setValue(slot, value)
    const confirmed = knownState(slot)?.confirmed
    const old = isDeletion(confirmed) ? undefined : confirmed
    const patched = value(old)
    // The updater may have made or ended the entry.
    if (patched === undefined || patched === old) return
    if (IS_CLIENT || !store.registry.server) useFeature(store, checkReplayedPatches)
    put(slotOfArgument(store, id), 'patch', [value as Update, patched], now())
  }

  Object.assign(handle, {
    setData: (id: unknown, value: unknown) => untracked(() => setData(id, value)),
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
