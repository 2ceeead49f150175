import { nextTick, onScopeDispose, onUnmounted, onUpdated } from 'vue'
import type { EffectScope } from 'vue'
import { tick } from '../core/clock'
import { CHECKS, fail } from '../core/diagnostics'
import { addHooks } from '../core/features'
import type { Definition, Slot, Store } from '../core/model'
import { checkDuration, LONGEST_TIMER } from '../core/options'
import { IS_CLIENT } from '../core/side'
import { currentComponent, effectsOf, isObserved, isRenderingTemplate, isTracking } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import { createRetirer, entryOfScope, linkFromScope } from './links'
import type { Link } from './links'

/** The pause between sweeps for `gcTime: 0`, which would otherwise keep the browser busy. */
const ONE_FRAME = 16

/** Nothing tells when a watcher stops reading an entry, so a store that is over its `max` looks again this often. */
const TRIM_POLL = 1000

export interface Usage {
  /** The tick of the last use. */
  lastUse: number
  /** The scopes that took the entry. */
  links?: Set<Link>
  /** A sweep found it idle, and nothing has used it since. */
  isDue?: boolean
}

// The entry's scope for each watcher that a creator started. Only a browser has limits, so no request sees it.
const scopeOfWatcher = new WeakMap<object, EffectScope>()

/** Whether a template or a watcher looks the slot up. An entry's own watcher does not count: it is a link. */
export const isRead = (slot: Slot): boolean => isObserved(slot.replaced, effect => !scopeOfWatcher.has(effect))

function linksOf(slot: Slot, usage: Usage): Link[] {
  const links = [...usage.links ?? []].filter(link => link.scope!.active)
  isObserved(slot.replaced, effect => void links.push({ scope: scopeOfWatcher.get(effect) }))
  return links
}

/** Keeps a store within its `gcTime` and `max`. */
export function limits(store: Store): Map<Slot, Usage> | undefined {
  const { options } = store.definition
  // A request's entries all end with it, and no timer may outlive it.
  if ((options.gcTime ?? options.max) === undefined || (!IS_CLIENT && store.registry.server)) return

  /** The slots that have joined. */
  const usages = new Map<Slot, Usage>()
  /** What a sweep looks at, least recently used first, but for those in `used`. It drops a slot that is held. */
  const queue = new Map<Slot, Usage>()
  /** The slots that were used since the last sweep. */
  const used = new Map<Slot, Usage>()
  /** What `load` was called for stays for a turn after it, so that the caller can show it. */
  const awaited = new WeakSet<Slot>()
  const watchedComponents = new WeakSet<Instance>()
  let isTrimPlanned = false
  let isExpiryPlanned = false
  let trimTimer: ReturnType<typeof setTimeout> | undefined

  const isOverMax = (): boolean => usages.size > (store.definition.options.max ?? Infinity)

  function touch(slot: Slot, isDue: boolean = false): void {
    const usage = usages.get(slot)
    if (!usage) return
    usage.lastUse = tick()
    usage.isDue = isDue
    used.set(slot, usage)
  }

  function moveUsedToEnd(): void {
    if (!used.size) return
    for (const [slot, usage] of [...used].sort(([, a], [, b]) => a.lastUse - b.lastUse)) {
      queue.delete(slot)
      queue.set(slot, usage)
    }
    used.clear()
  }

  /** Retires the slots that were last used before `time`, oldest first, while `isWanted` holds. */
  function sweep(time: number, isWanted: () => boolean): void {
    moveUsedToEnd()
    const retireUnlessKept = createRetirer()
    for (const [slot, usage] of queue) {
      if (!isWanted()) break
      if (usage.lastUse > time) continue
      const isHeld = slot.holds || awaited.has(slot)
      usage.isDue = !isHeld && !isRead(slot)
      if (usage.isDue) retireUnlessKept(slot, linksOf(slot, usage))
      // One that stays goes to the back, so that the next sweep does not begin with it, or waits for its release.
      if (isHeld) queue.delete(slot)
      else touch(slot, usage.isDue)
    }
  }

  function trim(): void {
    isTrimPlanned = false
    sweep(tick(), isOverMax)
    clearTimeout(trimTimer)
    if (isOverMax()) trimTimer = setTimeout(planTrim, TRIM_POLL)
    // In Node the poll must not keep the process alive.
    if (!IS_CLIENT) trimTimer?.unref?.()
  }

  function planTrim(): void {
    if (isTrimPlanned || !isOverMax()) return
    isTrimPlanned = true
    // The second tick waits for a render that the calling code goes on to cause.
    nextTick(() => nextTick(trim))
  }

  /** An entry expires when two sweeps in a row find no use of it. */
  function planExpiry(previousSweep: number): void {
    const { gcTime = Infinity } = store.definition.options
    isExpiryPlanned = usages.size > 0 && gcTime <= LONGEST_TIMER
    if (!isExpiryPlanned) return
    setTimeout(() => {
      const start = tick()
      for (const slot of usages.keys()) {
        if (isRead(slot)) touch(slot)
      }
      sweep(previousSweep, () => true)
      planExpiry(start)
    }, gcTime || ONE_FRAME)
  }

  function noteUse(slot: Slot): void {
    touch(slot)
    planTrim()
  }

  function join(slot: Slot): void {
    if (usages.has(slot)) {
      touch(slot)
    }
    else {
      moveUsedToEnd()
      const usage = { lastUse: tick() }
      for (const map of [usages, queue]) map.set(slot, usage)
    }
    planTrim()
    if (!isExpiryPlanned) planExpiry(0)
  }

  function leave(slot: Slot): void {
    for (const map of [usages, queue, used]) map.delete(slot)
  }

  addHooks(store, {
    dormant: join,
    live(slot) {
      entryOfScope.set(slot.scope!, slot)
      for (const watcher of effectsOf(slot.scope!)) scopeOfWatcher.set(watcher, slot.scope!)
      join(slot)
    },
    // Whoever has taken the old entry by its id goes on showing the record.
    moved(from, to) {
      const usage = usages.get(to)
      if (usage) usage.links = new Set([...usage.links ?? [], ...usages.get(from)?.links ?? []])
    },
    retired: leave,
    ended: leave,
    released(slot) {
      if (awaited.has(slot)) setTimeout(() => awaited.delete(slot) && noteUse(slot))
      noteUse(slot)
    },
    awaited: slot => void awaited.add(slot),
    accessed(slot) {
      touch(slot)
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
      let linked: Slot | undefined
      function linkTo(slot?: Slot): void {
        if (linked && usages.get(linked)?.links?.delete(link!)) noteUse(linked)
        linked = slot
        const usage = slot && link!.scope!.active && usages.get(slot)
        if (usage) (usage.links ??= new Set()).add(link!)
      }
      onScopeDispose(() => linkTo())
      return linkTo
    },
    keptBy(slot) {
      const usage = usages.get(slot)
      return usage?.isDue ? linksOf(slot, usage) : undefined
    },
  })
  return usages
}

/** The options `gcTime` and `max`. */
export function withLimits(definition: Definition): void {
  const { max = 0 } = definition.options
  if (CHECKS && !(max >= 0 && Math.floor(max) === max)) fail('bad-option', definition, 'max')
  if (CHECKS) checkDuration(definition, 'gcTime')
  definition.features.unshift(limits)
}
