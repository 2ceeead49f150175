import { computed, nextTick, onScopeDispose, onUnmounted, onUpdated, shallowRef, triggerRef } from 'vue'
import type { Ref } from 'vue'
import { addHooks } from '../core/features'
import { linkFromScope, retireUnlessKept } from '../core/links'
import type { Link, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { currentComponent, isRenderingTemplate, isTracking, untracked } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'

/** `setTimeout` fires at once for a longer delay than about this. */
const LONGEST_TIMER = 2e9

/** The pause between sweeps for `gcTime: 0`, which would otherwise keep the browser busy. */
const ONE_FRAME = 16

/** Nothing tells when a watcher stops reading an entry, so a store that is over its `max` looks again this often. */
const TRIM_POLL = 1000

export interface Usage {
  /** The store's clock at the last use. */
  lastUse: number
  /** The scopes that took the entry. */
  links: Set<Link>
  /** A sweep found it idle, and nothing has used it since. */
  isDue?: boolean
  probe?: Readonly<Ref<void>>
}

/**
 * Keeps a store within its `gcTime` and `max`. To learn which entries a live effect reads, a sweep triggers `tick`.
 * Vue then runs only the probes that are observed, and nothing renders, as their value stays the same.
 */
export function limits(store: Store): Map<Slot, Usage> | undefined {
  const { options } = store.definition
  // A request's entries all end with it, and no timer may outlive it.
  if ((options.gcTime ?? options.max) === undefined || (!IS_CLIENT && store.registry.server)) return

  /** The slots that have joined. */
  const usages = new Map<Slot, Usage>()
  const watchedComponents = new WeakSet<Instance>()
  const tick = shallowRef()
  let clock = 0
  let isTrimPlanned = false
  let isExpiryPlanned = false
  let trimTimer: ReturnType<typeof setTimeout> | undefined

  const isOverMax = (): boolean => usages.size > (store.definition.options.max ?? Infinity)

  function touch(slot: Slot): void {
    const usage = usages.get(slot)
    if (!usage) return
    usage.lastUse = ++clock
    usage.isDue = false
  }

  /** Touches every entry that a live effect reads. Returns the clock from before. */
  async function probe(): Promise<number> {
    const start = clock
    triggerRef(tick)
    await nextTick()
    return start
  }

  /** Retires the slots that were last used up to `time`, oldest first, while `isWanted` holds. */
  function sweep(time: number, isWanted: () => boolean): void {
    for (const [slot, usage] of [...usages].sort(([, a], [, b]) => a.lastUse - b.lastUse)) {
      if (usage.lastUse > time || !isWanted()) continue
      usage.isDue = true
      retireUnlessKept(slot, usage.links)
    }
  }

  async function trim(): Promise<void> {
    isTrimPlanned = false
    sweep(await probe(), isOverMax)
    clearTimeout(trimTimer)
    if (isOverMax()) trimTimer = setTimeout(planTrim, TRIM_POLL)
    // In Node the poll must not keep the process alive.
    if (!IS_CLIENT) trimTimer?.unref?.()
  }

  function planTrim(): void {
    if (isTrimPlanned || !isOverMax()) return
    isTrimPlanned = true
    nextTick(trim)
  }

  /** An entry expires when two sweeps in a row find no use of it. */
  function planExpiry(previousSweep: number): void {
    const { gcTime = Infinity } = store.definition.options
    isExpiryPlanned = usages.size > 0 && gcTime <= LONGEST_TIMER
    if (!isExpiryPlanned) return
    setTimeout(async () => {
      const start = await probe()
      sweep(previousSweep, () => true)
      planExpiry(start)
    }, gcTime || ONE_FRAME)
  }

  function join(slot: Slot): void {
    if (!usages.has(slot)) usages.set(slot, { lastUse: 0, links: new Set() })
    touch(slot)
    planTrim()
    if (!isExpiryPlanned) planExpiry(-1)
  }

  function leave(slot: Slot): void {
    // In Vue 3.6 `tick` holds a probe until an effect has read it and let go.
    untracked(() => usages.get(slot)?.probe?.value)
    usages.delete(slot)
  }

  addHooks(store, {
    dormant: join,
    live: join,
    retired: leave,
    ended: leave,
    waited: touch,
    accessed(slot) {
      const usage = usages.get(slot)
      if (!usage) return
      touch(slot)
      usage.probe ??= computed(() => {
        void tick.value
        touch(slot)
      })
      void usage.probe.value

      // What a template stops reading may make room.
      const component = currentComponent()
      if (!component || !isRenderingTemplate() || watchedComponents.has(component)) return
      watchedComponents.add(component)
      onUpdated(planTrim, component)
      onUnmounted(planTrim, component)
    },
    taken() {
      const link = linkFromScope(store.registry)
      // A computed or a watcher keeps what it reads now, and a mounted component's hooks run again and again.
      if (!link || isTracking() || currentComponent()?.isMounted) return
      let held: Slot | undefined
      function hold(slot?: Slot): void {
        if (held && usages.get(held)?.links.delete(link!)) {
          touch(held)
          planTrim()
        }
        held = slot
        if (slot && link!.scope!.active) usages.get(slot)?.links.add(link!)
      }
      onScopeDispose(() => hold())
      return hold
    },
    keptBy(slot) {
      const usage = usages.get(slot)
      return usage?.isDue ? usage.links : undefined
    },
  })
  return usages
}
