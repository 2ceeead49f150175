import { getCurrentScope, onBeforeUnmount, onScopeDispose, queuePostFlushCb } from 'vue'
import { DEV } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks } from '../core/features'
import { createHandle } from '../core/handle'
import type { Slot, Store } from '../core/model'
import { resolveOptions } from '../core/options'
import { IS_CLIENT } from '../core/side'
import { guard, slotsOf } from '../core/store'
import { currentComponent, isObserved, isRenderingTemplate } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import type { GenericCacheStore, Options } from '../types'
import { isLeaving } from './component-internals'
import { createRetirer, hasLastingUser, linkFromScope } from './links'
import type { Link } from './links'

/** How often to look whether a leave transition is over. */
const LEAVE_POLL = 50

export interface UseCount {
  /** Counts the caller as a user, and returns the handle for its options. */
  use: (options?: Options) => GenericCacheStore
  /** In development: the count, the counted scopes and templates, and whether the latest of them clears at zero. */
  users?: () => { count: number, links: Set<Link>, clearsAtZero: boolean }
}

type HandlesByClearing = Partial<Record<'clearing' | 'keeping', GenericCacheStore>>

/** Counts a store's users, and frees its entries when the last one has gone. */
export function useCount(store: Store): UseCount {
  const { registry } = store
  const countingHandles: HandlesByClearing = {}
  const otherHandles: HandlesByClearing = {}
  const links = new Set<Link>()
  const countedComponents = new WeakSet<Instance>()
  /** The slots that were there when the last user left, and are not freed yet. */
  const abandoned = new Set<Slot>()
  /** Those of them whose last hold has just been released. */
  const releasedSlots: Slot[] = []
  let leaving: Instance[] = []
  let count = 0
  /** Whether the latest user wants the store cleared at zero. */
  let clearsAtZero = false
  let wasLeftByTemplate = false

  const wantsClearing = (options: Options): boolean =>
    !!options.autoClearUnused && store.definition.options.gcTime === undefined

  function keptBy(slot: Slot): Iterable<Link> | undefined {
    if (!count) return abandoned.has(slot) ? [] : undefined
    // A use by `mount` has no link.
    return count <= links.size && (clearsAtZero || abandoned.has(slot)) ? links : undefined
  }

  function retire(slots: Slot[]): void {
    const retireUnlessKept = createRetirer()
    for (const slot of slots) retireUnlessKept(slot, keptBy(slot))
  }

  function clearIfUnused(): void {
    // Stores whose entries use each other go together, so only other users settle it here.
    if (count > links.size || (count && hasLastingUser(links, store))) return
    // A computed that one template happened to run first may still be shown by another.
    const slots = slotsOf(store).filter(({ replaced }) => !(wasLeftByTemplate && replaced && isObserved(replaced)))
    for (const slot of slots) abandoned.add(slot)
    retire(slots)
  }

  /** `<Transition mode="out-in">` sets the next component up only when the last one has left. */
  function clearAfterLeaving(): void {
    leaving = leaving.filter(isLeaving)
    if (leaving.length) setTimeout(queuePostFlushCb, LEAVE_POLL, clearAfterLeaving)
    else clearIfUnused()
  }

  function addUse(): void {
    count++
    if (abandoned.size) abandoned.clear()
  }

  function dropUse(): void {
    if (count) count--
  }

  function countCaller(options: Options): void {
    const component = currentComponent()
    const isRendering = isRenderingTemplate()
    // A template's use lasts as long as its component, though a Vapor branch has a scope of its own.
    const link = isRendering ? undefined : linkFromScope(registry)
    if (creating.at(-1)?.store === store) return
    clearsAtZero = wantsClearing(options)

    if (!IS_CLIENT && registry.server) {
      // Some versions of Vue stop the components' scopes before the payload is written, so this never clears.
      if (!link) return
      count++
      return onScopeDispose(dropUse)
    }

    // A template, and a mounted component's hooks, can run any number of times and count once.
    if (!link && !isRendering) return
    if (component) {
      if ((isRendering || component.isMounted) && countedComponents.has(component)) return
      countedComponents.add(component)
    }

    const use = link ?? (DEV ? { component } : {})
    function release(): void {
      links.delete(use)
      dropUse()
      if (!wantsClearing(options)) return
      wasLeftByTemplate = !link
      if (component) leaving.push(component)
      // Waiting for the end of the flush lets the next page or `v-else` branch take over.
      queuePostFlushCb(clearAfterLeaving)
    }
    links.add(use)
    addUse()
    if (link) onScopeDispose(release)
    else onBeforeUnmount(release, component)
  }

  function createCountingHandle(options: Required<Options>): GenericCacheStore {
    return Object.assign(createHandle(store), {
      mount() {
        guard(store)
        addUse()
      },
      unMount() {
        guard(store)
        dropUse()
        wasLeftByTemplate = false
        if (wantsClearing(options)) clearIfUnused()
      },
      getUseCount() {
        guard(store)
        return count
      },
      options: () => ({ ...options }),
    }) as GenericCacheStore
  }

  if (IS_CLIENT || !registry.server) {
    addHooks(store, {
      keptBy,
      // Both wait a turn, so that the code which asked for the entry can read it.
      released(slot) {
        if (abandoned.has(slot) && releasedSlots.push(slot) === 1) setTimeout(() => retire(releasedSlots.splice(0)))
      },
      live(slot) {
        if (abandoned.size) abandoned.delete(slot)
        // The setup of an abandoned page goes on in a stopped scope.
        if (clearsAtZero && getCurrentScope()?.active === false) setTimeout(clearIfUnused)
      },
      ended: slot => abandoned.delete(slot),
    })
  }

  return {
    use(handleOptions) {
      const options = resolveOptions(store, handleOptions)
      if (options.autoMountAndUnMount) countCaller(options)
      const handles = options.autoMountAndUnMount ? countingHandles : otherHandles
      return handles[options.autoClearUnused ? 'clearing' : 'keeping'] ??= createCountingHandle(options)
    },
    ...DEV ? { users: () => ({ count, links, clearsAtZero }) } : {},
  }
}
