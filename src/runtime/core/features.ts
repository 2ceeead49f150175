import type { Feature, Hooks, Store } from './model'

export function addHooks(store: Store, hooks: Partial<Hooks>): void {
  for (const name in hooks) (store.hooks[name as 'live'] ??= []).push(hooks[name as 'live']!)
}

export function runHooks<T>(hooks: (((argument: T) => void) | undefined)[] | undefined, argument: T): void {
  if (!hooks) return
  // Not `for of`, which is slow over arrays of several kinds.
  for (let index = 0; index < hooks.length; index++) hooks[index]?.(argument)
}

/** `Promise.all` that makes no promise of its own unless there are several to wait for. */
export function whenAll(waits: (Promise<unknown> | undefined)[]): Promise<unknown> | undefined {
  const pending = waits.filter(Boolean)
  return pending.length > 1 ? Promise.all(pending) : pending[0]
}

/** What the feature returned for this store. It joins the store at the first call. */
export function useFeature<Api>(store: Store, feature: Feature<Api>): Api {
  let api = store.features.get(feature)
  if (!api && !store.features.has(feature)) store.features.set(feature, api = feature(store))
  return api as Api
}

/** The same, but only if the feature has joined. */
export function findFeature<Api>(store: Store, feature: Feature<Api>): Api | undefined {
  return store.features.get(feature) as Api | undefined
}
