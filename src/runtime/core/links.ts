import { getCurrentScope } from 'vue'
import type { EffectScope } from 'vue'
import { isOwned } from './context'
import { DEV } from './diagnostics'
import { creating } from './entry'
import type { Link, Registry, Slot } from './model'
import { retireSlot } from './slot'
import { currentComponent } from './vue-internals'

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

/** Retires a slot that a feature no longer wants, unless one of its links keeps it. Entries that only keep each other go together. */
export function retireUnlessKept(slot: Slot, links: Iterable<Link> | undefined): void {
  if (!links || slot.waiters) return
  const group = [slot]
  const reached = new Set([links])
  for (const each of reached) {
    for (const { scope } of each) {
      const keeper = entryOfScope.get(scope!)
      const next = keeper && !keeper.waiters && keeper.store.hooks.keptBy?.map(hook => hook(keeper)).find(Boolean)
      if (!next) return
      group.push(keeper)
      reached.add(next)
    }
  }
  group.forEach(retireSlot)
}
