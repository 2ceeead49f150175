// The data entries that a creator took, which `load` and the server's render wait for as well.
import { getCurrentInstance, getCurrentScope, onScopeDispose, onServerPrefetch } from 'vue'
import { isOwned } from '../core/context'
import { fail } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, findFeature, useFeature } from '../core/features'
import type { LookUp, Slot, Store } from '../core/model'
import { describePath } from '../core/slot'
import { untracked } from '../core/vue-internals'
import { callingRun } from './load'
import { findWaitPath } from './load-waits'
import { loadsOf, whenSettled } from './loads'

export const LONGEST_CHAIN = 32

/** The entries that the slot's views stand for now. One that cannot be looked up yet throws when it is read. */
function dependentsOf(slot: Slot): Slot[] {
  const found: Slot[] = []
  for (const lookUp of findFeature(slot.store, dependents)?.get(slot) ?? []) {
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
async function waitForChain(first: Slot): Promise<void> {
  const waiter = callingRun()?.load.slot
  const paths = new Map([[first, [first]]])
  for (let level = [first]; level.length;) {
    // Those whose id is known start at once.
    level.forEach(dependentsOf)
    await Promise.all(level.map(whenSettled))

    const next: Slot[] = []
    for (const slot of level) {
      for (const dependent of dependentsOf(slot)) {
        // A loader that waits for this chain cannot be waited for in it.
        if (paths.has(dependent) || (waiter && findWaitPath(dependent, waiter))) continue
        const path = [...paths.get(slot)!, dependent]
        if (path.length > LONGEST_CHAIN + 1) fail('long-chain', first.store.definition, describePath(path))
        paths.set(dependent, path)
        next.push(dependent)
      }
    }
    level = next
  }
}

/** Makes the server wait before it renders the component in setup, as an unawaited `useFetch` does. */
function waitBeforeRender({ registry }: Store, lookUp: LookUp): void {
  const instance = getCurrentInstance()
  if (!instance || instance.isMounted || !getCurrentScope()) return
  if (import.meta.client || !registry.server) {
    // The hook never runs here, but without it `useId()` would differ from the server's.
    onServerPrefetch(() => {})
    if (registry.page?.host.isHydrating) loadsOf(lookUp()).forEach(load => load.letThrough())
  }
  // After an await, Vue can leave another request's component current.
  else if (instance.appContext.app === registry.app) {
    onServerPrefetch(() => waitForChain(lookUp()))
  }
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
      if (!ofOwners.has(owner)) {
        ofOwners.set(owner, [])
        owner.scope!.run(() => onScopeDispose(() => ofOwners.delete(owner)))
      }
      ofOwners.get(owner)!.push(lookUp)
    },
    ready: slot => lookUps.has(slot) ? waitForChain(slot) : undefined,
  })
  return lookUps
}
