import { computed, nextTick, onScopeDispose, shallowRef, triggerRef } from 'vue'
import type { Limits, Slot, Store } from './model'
import { owningScope } from './registry'
import { retireSlot, slotsOf } from './store'

/** `setTimeout` fires at once for a longer delay than about this. */
const LONGEST_TIMER = 2e9

/** The pause between sweeps for `gcTime: 0`, which would otherwise keep the browser busy. */
const ONE_FRAME = 16

// Orders the uses of entries. It is only a count, and nothing reads it on a server.
let clock = 0

/**
 * To learn which entries a live effect reads, a sweep triggers `tick`. Vue then runs only the probes
 * that are observed, and nothing renders, as their value stays the same.
 */
export function createLimits(store: Store): Limits {
  const { definition } = store
  const tick = shallowRef()
  let trimming: unknown
  let timer: unknown

  const listed = (): Slot[] => slotsOf(store).filter(slot => !slot.hidden)
  const idleSince = (time: number): Slot[] => listed().filter(slot => !slot.pins && slot.used <= time)

  /** Moves every entry that a live effect reads past the returned time. */
  async function probe(): Promise<number> {
    const start = clock
    triggerRef(tick)
    await nextTick()
    return start
  }

  async function trim(): Promise<void> {
    trimming = false
    idleSince(await probe()).sort((a, b) => a.used - b.used).splice(0, listed().length - definition.max!).forEach(retireSlot)
  }

  /** An entry expires when two sweeps in a row find no use of it. */
  function expireLater(previousSweep: number): unknown {
    return definition.gcTime! <= LONGEST_TIMER && setTimeout(async () => {
      const start = await probe()
      idleSince(previousSweep).forEach(retireSlot)
      timer = listed().length && expireLater(start)
    }, definition.gcTime || ONE_FRAME)
  }

  return {
    touch(slot) {
      slot.used = ++clock
      void (slot.probe ??= computed(() => {
        void tick.value
        slot.used = ++clock
      })).value
    },
    plan() {
      trimming ||= store.slots.size > definition.max! && nextTick(trim)
      timer ||= expireLater(-1)
    },
  }
}

/** Adds to or takes from the holders of an entry. Letting go counts as its last use. */
export function pin(slot: Slot, change: 1 | -1): void {
  slot.pins += change
  slot.used = ++clock
}

/** A function that keeps one entry at a time for the current scope. Only `gcTime` and `max` need one. */
export function createHolder(store: Store): ((slot: Slot) => void) | undefined {
  const scope = store.limits && owningScope(store.registry)
  if (!scope) return
  let held: Slot | undefined
  onScopeDispose(() => held && pin(held, -1))
  return (slot) => {
    if (!scope.active) return
    if (held) pin(held, -1)
    pin(held = slot, 1)
  }
}
