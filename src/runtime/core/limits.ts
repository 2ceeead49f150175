import { computed, nextTick, onScopeDispose, shallowRef, triggerRef } from 'vue'
import type { Limits, Slot, Store } from './model'
import { owningScope } from './registry'
import { retireSlot, slotsOf } from './store'

/** `setTimeout` fires at once for a longer delay. */
const LONGEST_TIMER = 2 ** 31 - 1

/** The pause between sweeps for `gcTime: 0`, which would otherwise keep the browser busy. */
const ONE_FRAME = 16

/**
 * Each use moves an entry up the store's clock. To learn which entries a live effect reads, a sweep
 * triggers `tick`: Vue runs only the probes that are observed, and nothing renders, as their value stays.
 */
export function createLimits(store: Store): Limits {
  const tick = shallowRef()
  let clock = 0
  let trimming = false
  let timing = false

  const listed = (): Slot[] => slotsOf(store).filter(slot => !slot.hidden)
  const lastUse = (slot: Slot): number => slot.used ?? 0
  const idleSince = (time: number): Slot[] => listed().filter(slot => !slot.pins && lastUse(slot) <= time)

  /** Moves every entry that a live effect reads past the returned time. */
  async function probe(): Promise<number> {
    const start = clock
    triggerRef(tick)
    await nextTick()
    return start
  }

  async function trim(): Promise<void> {
    trimming = false
    const idle = idleSince(await probe()).sort((a, b) => lastUse(a) - lastUse(b))
    idle.splice(0, listed().length - store.definition.max!).forEach(retireSlot)
  }

  function expireLater(previousSweep: number): void {
    const { gcTime } = store.definition
    timing = gcTime! <= LONGEST_TIMER && listed().length > 0
    if (!timing) return
    setTimeout(async () => {
      const start = await probe()
      idleSince(previousSweep).forEach(retireSlot)
      expireLater(start)
    }, gcTime || ONE_FRAME)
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
      if (!trimming && store.slots.size > store.definition.max!) {
        trimming = true
        nextTick(trim)
      }
      if (!timing && store.definition.gcTime! <= LONGEST_TIMER) expireLater(-1)
    },
  }
}

/** Adds to or takes from the holders of an entry. Letting go counts as its last use. */
export function pin(slot: Slot, change: 1 | -1): void {
  slot.pins = (slot.pins ?? 0) + change
  slot.store.limits?.touch(slot)
}

/** A function that keeps one entry at a time for the current scope, if there is one. */
export function createHolder(store: Store): ((slot: Slot) => void) | undefined {
  const scope = owningScope(store.registry)
  if (!scope) return
  let held: Slot | undefined
  onScopeDispose(() => held && pin(held, -1))
  return (slot) => {
    if (slot === held || !scope.active) return
    if (held) pin(held, -1)
    pin(held = slot, 1)
  }
}
