import { getCurrentScope } from 'vue'
import type { ComponentInternalInstance, EffectScope } from 'vue'
import { isOwned } from '../core/context'
import { DEV } from '../core/diagnostics'
import { creating } from '../core/entry'
import type { Registry, Slot, Store } from '../core/model'
import { retireSlot } from '../core/slot'
import { currentComponent } from '../core/vue-internals'

/** One scope's claim on a slot or a store. */
export interface Link {
  scope?: EffectScope
  /** In development: the component that made it. */
  component?: ComponentInternalInstance | null
}

/** The entry that a scope belongs to. A scope leads only to its own request's entry. */
export const entryOfScope = /* @__PURE__ */ new WeakMap<EffectScope, Slot>()

/** A link from the current scope, if that will end one day. */
export function linkFromScope(registry: Registry): Link | undefined {
  const scope = getCurrentScope()
  if (!isOwned(scope, registry)) return
  const slot = creating.at(-1)
  if (slot?.scope === scope) entryOfScope.set(scope, slot)
  return DEV ? { scope, component: currentComponent() } : { scope }
}

/**
 * Adds the calling component or scope to the slot's users, and returns whether it is a new user.
 * A child of a user is not new. Otherwise the child that shows an error message would retry the load by appearing.
 */
export function addUser(slot: Slot): boolean {
  const component = currentComponent()
  const scope = getCurrentScope()
  const user = component ?? (isOwned(scope, slot.store.registry) && scope)
  if (!user || slot.users?.has(user)) return false
  const others = slot.users
  ;(slot.users ??= new WeakSet()).add(user)
  for (let parent = others && component?.parent; parent; parent = parent.parent) {
    if (others!.has(parent)) return false
  }
  return true
}

/** If the link is an entry's, and that entry may be retired: the links that keep it in turn. */
function linksBehind({ scope }: Link): Iterable<Link> | undefined {
  const keeper = entryOfScope.get(scope!)
  return keeper && !keeper.holds ? keeper.store.hooks.keptBy?.map(hook => hook(keeper)).find(Boolean) : undefined
}

/** Whether the links lead, through entries that keep each other, to a user that stays. The store's own may all go. */
export function hasLastingUser(links: Iterable<Link>, store: Store): boolean {
  const toFollow = new Set([links])
  for (const each of toFollow) {
    for (const link of each) {
      const next = entryOfScope.get(link.scope!)?.store === store ? links : linksBehind(link)
      if (!next) return true
      toFollow.add(next)
    }
  }
  return false
}

/**
 * For one sweep: a function that retires a slot, unless one of its links keeps it. Entries that only keep each other
 * go together. It remembers what kept each slot, so that it follows a long chain only once.
 */
export function createRetirer(): (slot: Slot, links: Iterable<Link> | undefined) => void {
  const blockers = new Map<Slot, Link>()

  return (slot, links) => {
    if (!links || slot.holds) return
    /** The slots that would go, each with the one that it keeps. */
    const group = new Map<Slot, Slot | undefined>([[slot, undefined]])
    // All the slots of a store can have one set of links.
    const toFollow = new Map([[links, slot]])
    for (const [each, kept] of toFollow) {
      for (const link of each) {
        const keeper = entryOfScope.get(link.scope!)!
        if (group.has(keeper)) continue
        const known = blockers.get(keeper)
        const blocker = known && !linksBehind(known) ? known : undefined
        const next = !blocker && linksBehind(link)
        if (!next) {
          for (let stays: Slot | undefined = kept; stays; stays = group.get(stays)) blockers.set(stays, blocker ?? link)
          return
        }
        group.set(keeper, kept)
        if (!toFollow.has(next)) toFollow.set(next, keeper)
      }
    }
    for (const each of group.keys()) retireSlot(each)
  }
}
