import { effect, effectScope, shallowRef, triggerRef, watch } from 'vue'
import type { Ref } from 'vue'
import { addHooks } from '../core/features'
import type { Slot, Store } from '../core/model'
import { endSlot } from '../core/slot'
import { isStoppingGetters, passReadsOn } from './readers'

/** For the entry being created: ends it when `presence` has turned false. */
type EndWhenGone = (slot: Slot, presence: Readonly<Ref<unknown>>) => void

/**
 * Ends the entries whose records have gone. Doing so in the flush keeps the entry of a record that is taken out and put
 * back in one go. After a refetch every entry has to be checked, so one job checks them all.
 */
export function deletions(store: Store): EndWhenGone {
  const toCheck = new Map<Slot, () => unknown>()
  /** The entries whose getter was stopped, since nobody read it. Each is checked when it is next asked for. */
  const unread = new Map<Slot, () => unknown>()
  const checkWanted = shallowRef()

  function planCheck(slot: Slot, isPresent: () => unknown): void {
    if (!toCheck.size) triggerRef(checkWanted)
    toCheck.set(slot, isPresent)
    unread.delete(slot)
  }

  effectScope(true).run(() => watch(checkWanted, () => {
    for (const [slot, isPresent] of toCheck) {
      toCheck.delete(slot)
      if (!isPresent()) endSlot(slot)
    }
  }))

  // Ahead of the hook that hides a slot with no record.
  store.hooks.available!.unshift((slot) => {
    if (unread.has(slot)) planCheck(slot, unread.get(slot)!)
    return true
  })
  addHooks(store, { ended: slot => unread.delete(slot) })

  return (slot, presence) => {
    const isPresent = effect(() => presence.value, {
      scheduler: () =>
        isStoppingGetters() || unread.has(slot) ? unread.set(slot, isPresent) : planCheck(slot, isPresent),
    })
    passReadsOn(isPresent.effect)
  }
}
