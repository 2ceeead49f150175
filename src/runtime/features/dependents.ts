// The data entries that a creator took, which `load` and the server's render wait for as well.
import { getCurrentScope, onServerPrefetch } from 'vue'
import { isOwned } from '../core/context'
import { fail } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, findFeature, useFeature } from '../core/features'
import type { LookUp, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { describePath } from '../core/slot'
import { currentComponent, isRenderingTemplate, markPrefetching, untracked } from '../core/vue-internals'
import { callingRun } from './load-run'
import { findWaitPath } from './load-waits'
import { loadsOf, whenSettled } from './loads'

export const LONGEST_CHAIN = 32

const lookUpsOf = (slot: Slot): LookUp[] | undefined => findFeature(slot.store, dependents)?.get(slot)

/** The entries that the slot's views stand for now. One that cannot be looked up yet throws when it is read. */
function dependentsOf(slot: Slot): Slot[] {
  const found: Slot[] = []
  for (const lookUp of lookUpsOf(slot) ?? []) {
    try {
      found.push(untracked(lookUp))
    }
    catch {
      continue
    }
  }
  return found
}

/** Waits level by level, so that each level is one batch and a circle ends. No failed load rejects it. */
async function waitForChains(roots: Slot[]): Promise<void> {
  const waiter = callingRun()?.load.slot
  /** Each slot that was reached, with the one that took it. */
  const takers = new Map<Slot, Slot | undefined>()
  for (const root of roots.filter(lookUpsOf)) takers.set(root, undefined)
  const pathTo = (slot: Slot | undefined): Slot[] => slot ? [...pathTo(takers.get(slot)), slot] : []

  for (let level = roots, depth = 0; level.length; depth++) {
    if (depth > LONGEST_CHAIN) fail('long-chain', pathTo(level[0])[0]!.store.definition, describePath(pathTo(level[0])))
    const owners = level.filter(lookUpsOf)
    // Those whose id is known start at once.
    owners.forEach(dependentsOf)
    await whenSettled(level.flatMap(loadsOf))

    const next: Slot[] = []
    for (const slot of owners) {
      for (const dependent of dependentsOf(slot)) {
        // A loader that waits for this chain cannot be waited for in it.
        if (takers.has(dependent) || (waiter && findWaitPath(dependent, waiter))) continue
        takers.set(dependent, slot)
        next.push(dependent)
      }
    }
    level = next
  }
}

// What each component's setup has taken, until the server has waited for it.
const takenInSetup = new WeakMap<object, LookUp[]>()

function waitForTaken(instance: object): Promise<void> {
  const lookUps = takenInSetup.get(instance)!
  // V8's quick collections keep what a WeakMap holds, and would copy all these entries long after their request.
  takenInSetup.delete(instance)
  return waitForChains(lookUps.map(lookUp => lookUp()))
}

/** Makes the server wait before it renders the component in setup, as an unawaited `useFetch` does. */
function waitBeforeRender({ registry }: Store, lookUp: LookUp): void {
  const instance = currentComponent()
  // After an await on a server, Vue can leave another request's component current.
  if (!instance || instance.isMounted || isRenderingTemplate() || (!IS_CLIENT && registry.server && instance.appContext.app !== registry.app)) return
  if (registry.page?.host.isHydrating) loadsOf(lookUp()).forEach(load => load.letThrough())

  let taken = takenInSetup.get(instance)
  if (!taken) {
    takenInSetup.set(instance, taken = [])
    // Nuxt before 4.6 strips the hook from the browser's bundle, where `useId()` must still count it.
    if (IS_CLIENT) markPrefetching(instance)
    else onServerPrefetch(() => waitForTaken(instance))
  }
  if (!IS_CLIENT) taken.push(lookUp)
}

/** Every data store has it, and so has any store whose creator has taken an entry of a store that has it. */
export function dependents(store: Store): Map<Slot, LookUp[]> {
  const lookUps = new Map<Slot, LookUp[]>()

  addHooks(store, {
    taken(lookUp) {
      const owner = creating.at(-1)
      if (!owner) return void waitBeforeRender(store, lookUp)
      // A loader that runs inside a creator takes nothing for it.
      if (!isOwned(getCurrentScope(), store.registry)) return

      const ofOwners = useFeature(owner.store, dependents)
      ofOwners.set(owner, [...ofOwners.get(owner) ?? [], lookUp])
    },
    stopped: slot => lookUps.delete(slot),
    ready: slot => lookUps.has(slot) ? waitForChains([slot]) : undefined,
  })
  return lookUps
}
