import { effect, effectScope, shallowRef, triggerRef, watch } from 'vue'
import type { Ref } from 'vue'
import type { Slot } from '../core/model'
import { endSlot } from '../core/slot'

/** For the entry being created: ends it when `presence` has turned false. */
type EndWhenGone = (slot: Slot, presence: Readonly<Ref<unknown>>) => void

/**
 * Ends the entries whose records have gone. Doing so in the flush keeps the entry of a record that is taken out and put
 * back in one go. After a refetch every entry has to be checked, so one job checks them all.
 */
export function deletions(): EndWhenGone {
  const toCheck = new Map<() => unknown, Slot>()
  const checkWanted = shallowRef()

  effectScope(true).run(() => watch(checkWanted, () => {
    for (const [isPresent, slot] of toCheck) {
      toCheck.delete(isPresent)
      if (!isPresent()) endSlot(slot)
    }
  }))

  return (slot, presence) => {
    const isPresent = effect(() => presence.value, {
      scheduler() {
        if (!toCheck.size) triggerRef(checkWanted)
        toCheck.set(isPresent, slot)
      },
    })
  }
}
