import { effect, effectScope, shallowRef, triggerRef, watch } from 'vue'
import type { Ref } from 'vue'
import type { Slot } from '../core/model'
import { endSlot } from '../core/slot'

/** For the entry being created: ends it when `presence` has turned false. */
type EndWhenGone = (slot: Slot, presence: Readonly<Ref<unknown>>) => void

/**
 * Ends the entries whose records have gone. Doing so in the flush keeps the entry of a record that is taken out and put
 * back in one go. A refetch puts every entry in doubt, so one job serves them all.
 */
export function deletions(): EndWhenGone {
  const inDoubt = new Map<() => unknown, Slot>()
  const doubt = shallowRef()

  effectScope(true).run(() => watch(doubt, () => {
    for (const [isPresent, slot] of inDoubt) {
      inDoubt.delete(isPresent)
      if (!isPresent()) endSlot(slot)
    }
  }))

  return (slot, presence) => {
    const isPresent = effect(() => presence.value, {
      scheduler() {
        if (!inDoubt.size) triggerRef(doubt)
        inDoubt.set(isPresent, slot)
      },
    })
  }
}
