import { toValue } from 'vue'
import { DEV } from './diagnostics'
import { creating } from './entry'
import { runHooks } from './features'
import { forward, lastTargets } from './forward'
import { keyOf } from './ids'
import type { LookUp, Need, Slot, Store } from './model'

/** Tells features that the caller keeps what `lookUp` finds. Returns the functions that follow it. */
export function take(store: Store, lookUp: LookUp, slot: Slot | undefined): (((slot: Slot) => void) | undefined)[] | undefined {
  const followers = store.hooks.taken?.map(hook => hook(lookUp))
  if (slot) runHooks(followers, slot)
  return followers
}

export function failAsMissing(store: Store, id: unknown): never {
  return store.hooks.missing![0]!(id)
}

/** An object that stands for the entry of whatever id `source` gives now. */
export function createView(store: Store, source: unknown, open: (id: unknown, need: Need) => Slot | undefined): object {
  let last: Slot | undefined
  let followers: ReturnType<typeof take> = []

  function lookUp(): Slot {
    const id = toValue(source)
    // While its id is not available, a view stays with the entry that it had.
    const slot = open(id, 'find') ?? (last && Object.is(last.key, keyOf(id)) ? last : failAsMissing(store, id))
    if (slot !== last) runHooks(followers, slot)
    return last = slot
  }

  if (!creating.at(-1)?.store.definition.hasLazyViews) lookUp()
  followers = take(store, lookUp, last)
  // A promise asks its result for `then`, which must not bring a removed entry back.
  const view = forward(key => (key === 'then' && last ? last : lookUp()).entry!)
  if (DEV) lastTargets.set(view, () => last?.entry ?? {})
  return view
}
