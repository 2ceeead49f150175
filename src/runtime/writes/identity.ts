// A record's id can change: when it is created under a temporary one, and when an edit changes its key.
import { change } from '../cache/change'
import { isStale } from '../cache/state'
import type { LoadState, Stamp } from '../cache/state'
import { tick } from '../core/clock'
import { addHooks, useFeature } from '../core/features'
import { encodeKey, keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { endSlot, slotFor } from '../core/slot'
import { ownState, put, restoreDeletion } from '../loads/own-state'
import { invalidate, reloadIfShown } from '../loads/start'

/** A key for `v-for`. A server gives the id, which is all that the browser will know. */
export function stableKeyOf({ stableKey, key, store }: Slot): string | number {
  if (stableKey !== undefined && (IS_CLIENT || !store.registry.server)) return stableKey
  return typeof key === 'number' ? key : encodeKey(key)
}

/** An old id leads to its record for as long as that is in the store. */
function formerKeys(store: Store): Map<unknown, Slot> {
  const slots = store.formerKeys = new Map<unknown, Slot>()
  addHooks(store, { ended: slot => slot.formerKeys?.forEach(key => slots.get(key) === slot && slots.delete(key)) })
  return slots
}

/** The slot for a record that has this id now. If another record had the id before, that one loses it. */
export function claimId(store: Store, id: unknown): Slot {
  const wasTaken = store.formerKeys?.delete(keyOf(id))
  const slot = slotFor(store, id)
  if (wasTaken) slot.stableKey = `#${tick()}`
  return slot
}

/** The slot for a record that a request has brought. After a change of id, a newer one means a different record. */
export function slotOfRead(store: Store, id: unknown, { order }: Stamp): Slot {
  const slot = slotFor(store, id)
  return slot.formerKeys && order > ownState(slot).cache.changes.lastEdit(keyOf(id)) ? claimId(store, id) : slot
}

/** Moves a record's data, writes and readers to a new id. `stamp` tells when the data was current. */
export function moveRecord(from: LoadState, id: unknown, stamp: Stamp): LoadState {
  const { slot: old, refs = [], cache } = from
  const slots = useFeature(old.store, formerKeys)
  const to = ownState(claimId(old.store, id))
  const { slot } = to
  slot.stableKey = stableKeyOf(old)
  // A socket may have told of its deletion before this answer.
  restoreDeletion(to)
  put(slot, 'rename', from.confirmed, stamp)
  for (const write of from.writes) write.moveTo(from, to)

  // Whoever holds the old entry itself goes on seeing the record. A view finds the new entry.
  from.refs = undefined
  if (refs.length) to.refs = [...to.refs ?? [], ...refs]
  for (const ref of refs) ref.state = to
  for (const key of [old.key, ...old.formerKeys?.filter(key => slots.get(key) === old) ?? []]) {
    slots.set(key, slot)
    ;(slot.formerKeys ??= []).push(key)
  }
  cache.changes.noteEdit(old.key)

  old.store.hooks.moved?.forEach(hook => hook(old, slot))
  change(from, 'stop')
  endSlot(old)
  for (const ref of refs) ref.trigger()
  if (isStale(from)) invalidate(to)
  else reloadIfShown(to)
  return to
}
