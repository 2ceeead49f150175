import { getCurrentScope, onBeforeUnmount, onScopeDispose, queuePostFlushCb } from 'vue'
import { DEV } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks } from '../core/features'
import { createHandle } from '../core/handle'
import { entryOfScope, linkFromScope, retireUnlessKept } from '../core/links'
import type { Link, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { guard, slotsOf } from '../core/store'
import { currentComponent, isObserved, isRenderingTemplate } from '../core/vue-internals'
import type { Instance } from '../core/vue-internals'
import type { GenericCacheStore, Options } from '../types'
import { resolveOptions } from './options'

/** How often to look whether a leave transition is over. */
const LEAVE_POLL = 50

export interface UseCount {
  /** Counts the caller as a user, and returns the handle for its options. */
  use: (options?: Options) => GenericCacheStore
  /** In development: the count, the counted scopes and templates, and whether the latest of them clears at zero. */
  users?: () => { count: number, links: Set<Link>, clearsAtZero: boolean }
}

type HandlesByClearing = Partial<Record<'clearing' | 'keeping', GenericCacheStore>>

/** Whether an unmounted component is still on the page, as it is during a leave transition. */
function isLeaving({ subTree, block, root }: Instance): boolean {
  const element = (subTree?.el ?? block) as Node | undefined
  return !!element?.nodeType && (element.isConnected || !!root.vnode?.el?.parentNode?.contains(element))
}

/** Counts a store's users, and frees its entries when the last one has gone. */
export function useCount(store: Store): UseCount {
  const { registry } = store
  const countingHandles: HandlesByClearing = {}
  const otherHandles: HandlesByClearing = {}
  const links = new Set<Link>()
  const countedComponents = new WeakSet<Instance>()
  /** The slots that the last user left behind. */
  const abandoned = new Set<Slot>()
  let leaving: Instance[] = []
  let count = 0
  /** Whether the latest user wants the store cleared at zero. */
  let clearsAtZero = false
  let wasLeftByTemplate = false

  const wantsClearing = (options: Options): boolean => !!options.autoClearUnused && store.definition.options.gcTime === undefined

  function keptBy(slot: Slot): Iterable<Link> | undefined {
    if (!count) return abandoned.has(slot) ? [] : undefined
    // A use by `mount` has no link.
    return count <= links.size && (clearsAtZero || abandoned.has(slot)) ? links : undefined
  }

  const retire = (slot: Slot): void => retireUnlessKept(slot, keptBy(slot))

  function clearIfUnused(): void {
    // Stores whose entries use each other go together, so only other users settle it here.
    if (count > links.size) return
    for (const { scope } of count ? links : []) {
      if (!entryOfScope.has(scope!)) return
    }
    // A computed that one template happened to run first may still be shown by another.
    const slots = slotsOf(store).filter(({ replaced }) => !(wasLeftByTemplate && replaced && isObserved(replaced)))
    for (const slot of slots) abandoned.add(slot)
    slots.forEach(retire)
  }

  /** `<Transition mode="out-in">` sets the next component up only when the last one has left. */
  function clearAfterLeaving(): void {
    leaving = leaving.filter(isLeaving)
    if (leaving.length) setTimeout(queuePostFlushCb, LEAVE_POLL, clearAfterLeaving)
    else clearIfUnused()
  }

  function addUse(): void {
    count++
    abandoned.clear()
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
      return onScopeDispose(() => count &&= count - 1)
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
      if (count) count--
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
        if (count) count--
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
      waited(slot) {
        if (abandoned.has(slot)) setTimeout(retire, 0, slot)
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
