// The data entries that a creator took, which `load` and the server's render wait for as well.
import { onServerPrefetch } from 'vue'
import { statesOf } from '../cache/cache'
import { createError } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, findFeature, useFeature, whenAll } from '../core/features'
import type { LookUp, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { describePath } from '../core/slot'
import { markPrefetching, untracked } from '../core/vue-internals'
import { callingLoad, componentInSetup, isCallerComponent, isCallerOwned } from './caller'
import type { DataRequest } from './request'
import { awaitedSlots, isPending, noteWait, whenSettled } from './waiting'

export const LONGEST_CHAIN = 32

/** How long a caller that may be a loader waits for dependents whose loads were under way before its call. */
const WAIT_FOR_OLDER = 1000

/** Gives the slots that an entry depends on now. */
type FindDependents = () => Slot | Slot[]

const findersOf = (slot: Slot): FindDependents[] | undefined => findFeature(slot.store, dependents)?.get(slot)

export function addDependents(slot: Slot, find: FindDependents): void {
  const bySlot = useFeature(slot.store, dependents)
  if (!bySlot.has(slot)) bySlot.set(slot, [])
  bySlot.get(slot)!.push(find)
}

function dependentsOf(slot: Slot): Slot[] {
  return findersOf(slot)?.flatMap((find) => {
    try {
      return untracked(find)
    }
    catch {
      // Its id cannot be worked out yet. The view throws when it is read.
      return []
    }
  }) ?? []
}

/** The wait for one entry and its dependents. */
interface Wait {
  done?: Promise<unknown>
  /** The waits that include this one. */
  takers: Set<Wait>
}

/** One call's walk through the dependents. */
interface Walk {
  /** The waits under way. */
  waits: WeakMap<Slot, Wait>
  reached: Set<Slot>
  /** The load whose loader is waiting. */
  loader?: DataRequest
}

// Many loads can lead to one entry, and share the wait for it. Keyed by slot, so each request has its own.
const sharedWaits = new WeakMap<Slot, Wait>()

function includes(outer: Wait, inner: Wait): boolean {
  const takers = new Set([inner])
  for (const wait of takers) wait.takers.forEach(taker => takers.add(taker))
  return takers.has(outer)
}

async function waitForOwner(slot: Slot, wait: Wait, walk: Walk, path: Slot[]): Promise<void> {
  try {
    // Those whose id is known start at once.
    dependentsOf(slot)
    await whenSettled(statesOf(slot))
    await whenAll(dependentsOf(slot).map(dependent => waitFor(dependent, walk, path, wait)))
  }
  finally {
    walk.waits.delete(slot)
  }
}

/** Waits for an entry's loads, and then for its dependents. No failed load rejects it, and a circle ends. */
function waitFor(slot: Slot, walk: Walk, takenBy: Slot[] = [], taker?: Wait): Promise<unknown> | undefined {
  // A loader that waits for this chain cannot be waited for in it.
  if (taker && walk.loader && noteWait(walk.loader, slot)) return
  const isOwner = !!findersOf(slot)
  let wait = walk.waits.get(slot)
  if (wait ? taker && includes(wait, taker) : isOwner && walk.reached.has(slot)) return

  if (!wait) {
    if (takenBy.length > LONGEST_CHAIN) {
      return Promise.reject(createError('long-chain', takenBy[0]!.store.definition, describePath([...takenBy, slot])))
    }
    if (!isOwner) return whenSettled(statesOf(slot))
    walk.reached.add(slot)
    walk.waits.set(slot, wait = { takers: new Set() })
    wait.done = waitForOwner(slot, wait, walk, [...takenBy, slot])
  }
  if (taker) wait.takers.add(taker)
  return wait.done
}

/** Whether the slot or a dependent waits for a load that began after the call. */
function hasNewerLoad(root: Slot, calledAt: number): boolean {
  const chain = new Set([root])
  for (const slot of chain) {
    const pending = statesOf(slot).filter(isPending)
    // A load that only waits for others gets no further than they do.
    const awaited = awaitedSlots(slot).filter(other => statesOf(other).some(isPending))
    const next = pending.length ? awaited : dependentsOf(slot)
    const isNewer = pending.some(({ request }) => slot === root || !request || request.stamp.order > calledAt)
    if (isNewer && (slot === root || !next.length)) return true
    if (isNewer || !pending.length) next.forEach(other => chain.add(other))
  }
  return false
}

/** What `load` waits for, besides the entry's own loads. */
function waitForDependents(slot: Slot, calledAt: number): Promise<unknown> | undefined {
  if (!findersOf(slot)) return
  const loader = callingLoad()
  const done = waitFor(slot, { waits: loader ? new WeakMap() : sharedWaits, reached: new Set(), loader })!
  if (loader || isCallerComponent()) return done

  // The caller may be a loader after an `await`, and one of the dependents its own entry. That would never end.
  return new Promise((resolve, reject) => {
    // Not `setInterval`, which Nuxt replaces on the server with a function that throws.
    function check(): void {
      if (hasNewerLoad(slot, calledAt)) timer = setTimeout(check, WAIT_FOR_OLDER)
      else resolve(undefined)
    }
    let timer = setTimeout(check, WAIT_FOR_OLDER)
    done.finally(() => clearTimeout(timer)).then(resolve, reject)
  })
}

// What each component's setup has taken, until the server has waited for it.
const takenInSetup = new WeakMap<object, LookUp[]>()

function waitForTaken(instance: object): Promise<unknown> | undefined {
  const lookUps = takenInSetup.get(instance)!
  // V8's quick collections keep what a WeakMap holds, and would copy all these entries long after their request.
  takenInSetup.delete(instance)
  const walk: Walk = { waits: sharedWaits, reached: new Set() }
  return whenAll(lookUps.map(lookUp => waitFor(lookUp(), walk)))
}

/** Makes the server wait before it renders the component in setup, as an unawaited `useFetch` does. */
function waitBeforeRender({ registry }: Store, lookUp: LookUp): void {
  const instance = componentInSetup(registry)
  if (!instance) return
  if (registry.page?.host.isHydrating) for (const state of statesOf(lookUp())) state.cache.payload!.release(state)
  // Nuxt before 4.6 strips the hook from the browser's bundle, where `useId()` must still count it.
  if (IS_CLIENT) return markPrefetching(instance)

  if (!takenInSetup.has(instance)) {
    takenInSetup.set(instance, [])
    onServerPrefetch(() => waitForTaken(instance))
  }
  takenInSetup.get(instance)!.push(lookUp)
}

/** Every data store has it, and so has any store whose creator has taken an entry of a store that has it. */
export function dependents(store: Store): Map<Slot, FindDependents[]> {
  const bySlot = new Map<Slot, FindDependents[]>()
  addHooks(store, {
    taken(lookUp) {
      const owner = creating.at(-1)
      if (!owner) waitBeforeRender(store, lookUp)
      // A loader that runs inside a creator takes nothing for it.
      else if (isCallerOwned(store.registry)) addDependents(owner, lookUp)
      return undefined
    },
    stopped: slot => bySlot.delete(slot),
    awaited: waitForDependents,
  })
  return bySlot
}
