import { isReactive, toValue } from 'vue'
import { tick } from './clock'
import { cachingComputed } from './context'
import { DEV } from './diagnostics'
import { creating } from './entry'
import { runHooks } from './features'
import { forwardEntry, lastTargets } from './forward'
import { holdsRef } from './ids'
import type { LookUp, Need, Slot, Store } from './model'
import { IS_CLIENT } from './side'

type Follower = ((slot: Slot) => void) | undefined
type Open = (id: unknown, need: Need) => Slot | undefined

/** Whether `get` gives a view for the id. */
export const isDynamic = (id: unknown): boolean => typeof id === 'function' || holdsRef(id)

/** An id's getter as one that runs once for each change. Any other id stays as it is. */
export function cacheId(source: unknown): unknown {
  if (typeof source !== 'function') return source
  // A computed that threw answers the next read with its old value, so a failure is thrown again by the getter itself.
  const id = cachingComputed(() => {
    try {
      return source()
    }
    catch {
      return source
    }
  })
  return () => toValue(id.value)
}

/** Tells features that the caller keeps what `lookUp` finds. Returns the functions that follow it. */
export function take(store: Store, lookUp: LookUp, slot: Slot | undefined): Follower[] | undefined {
  const followers = store.hooks.taken?.map(hook => hook(lookUp))
  if (slot) runHooks(followers, slot)
  return followers
}

/** An object that stands for the entry of whatever id `source` gives now. */
export function createView(store: Store, source: unknown, open: Open): object {
  let last: Slot | undefined
  let clearedAt = 0
  let followers: Follower[] | undefined = undefined

  function lookUp(): Slot {
    const id = toValue(source)
    const slot = open(id, 'find') ?? store.definition.whenMissing!(store, id, last, clearedAt)
    clearedAt = store.clearedAt
    if (slot !== last) runHooks(followers, last = slot)
    return slot
  }

  if (!creating.at(-1)?.store.definition.hasLazyViews) lookUp()
  followers = take(store, lookUp, last)
  // A promise asks its result for `then`, which must not bring a removed entry back.
  const view = forwardEntry(key => (key === 'then' && last ? last : lookUp()).entry!)
  if (DEV) lastTargets.set(view, () => last?.entry ?? {})
  return view
}

/**
 * What callers get for a slot's entry. Setup does not run again, so after `clearCacheStores` this stands for the next
 * entry of its id, or for an empty one.
 */
export function giveEntry(slot: Slot, open: Open): object {
  const { entry, store: { registry } } = slot
  // A request has one user. The methods of a collection or a raw object would not work through a proxy.
  if ((!IS_CLIENT && registry.server) || !isReactive(entry) || Symbol.iterator in entry!) return entry!
  const givenAt = tick()
  const given = forwardEntry(key =>
    key !== 'then' && registry.clearedAt.value > givenAt ? open(slot.id, 'find')?.entry ?? {} : slot.entry ?? entry!)
  if (DEV) lastTargets.set(given, () => slot.entry!)
  return given
}
