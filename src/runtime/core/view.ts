import { toValue } from 'vue'
import { DEV } from './diagnostics'
import { creating } from './entry'
import { runHooks } from './features'
import { forward, lastTargets } from './forward'
import { keyOf } from './ids'
import type { LookUp, Need, Slot, Store } from './model'
import { CLEARED, trackChanges } from './store'

type Follower = ((slot: Slot) => void) | undefined

/** Tells features that the caller keeps what `lookUp` finds. Returns the functions that follow it. */
export function take(store: Store, lookUp: LookUp, slot: Slot | undefined): Follower[] | undefined {
  const followers = store.hooks.taken?.map(hook => hook(lookUp))
  if (slot) runHooks(followers, slot)
  return followers
}

/** An object that stands for the entry of whatever id `source` gives now. */
export function createView(store: Store, source: unknown, open: (id: unknown, need: Need) => Slot | undefined): object {
  let last: Slot | undefined
  let clearedAt = 0
  let followers: Follower[] | undefined = undefined

  /** While its id is not available, a view stays with the entry that it had. After a clear it is empty instead. */
  function lastEntryFor(id: unknown): Slot {
    if (!last || !Object.is(last.key, keyOf(id))) return store.definition.failAsMissing!(id, store.definition)
    trackChanges(store, CLEARED)
    if (store.clearedAt !== clearedAt) last = { ...last, entry: {} }
    return last
  }

  function lookUp(): Slot {
    const id = toValue(source)
    const slot = open(id, 'find') ?? lastEntryFor(id)
    clearedAt = store.clearedAt
    if (slot !== last) runHooks(followers, last = slot)
    return slot
  }

  if (!creating.at(-1)?.store.definition.hasLazyViews) lookUp()
  followers = take(store, lookUp, last)
  // A promise asks its result for `then`, which must not bring a removed entry back.
  const view = forward(key => (key === 'then' && last ? last : lookUp()).entry!)
  if (DEV) lastTargets.set(view, () => last?.entry ?? {})
  return view
}
