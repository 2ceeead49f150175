// Part of hot reload: a component that holds a plain entry gets the new code through that same object.
import { isProxy, isRef, toRaw } from 'vue'

export type Members = Record<string, unknown>

/** Writing it to a redirected member changes nothing, but makes Vue tell the member's readers. */
const NUDGE = Symbol()

/**
 * Whether what a creator returned may live elsewhere too, as a record or a Pinia store does, and so must stay as it is.
 * A reactive object that holds refs is taken for the creator's own.
 */
export function isBorrowed(members: object): boolean {
  if (!isProxy(members)) return !Object.isExtensible(members)
  const raw = toRaw(members)
  return '$id' in raw || !Object.values(Object.getOwnPropertyDescriptors(raw)).some(({ value }) => isRef(value))
}

/** Makes an entry that components still hold stand for its successor. */
export function redirect(old: Members, fresh: Members): void {
  const raw = toRaw(old)
  const keys = Object.keys(toRaw(fresh))
  const dropped = Object.keys(raw).filter(key => !keys.includes(key))

  Object.setPrototypeOf(raw, Object.getPrototypeOf(fresh))
  for (const key of keys) {
    // Adding it through the reactive object tells those who list the keys.
    if (!Object.hasOwn(raw, key)) old[key] = undefined
    Object.defineProperty(raw, key, {
      configurable: true,
      enumerable: true,
      get: () => fresh[key],
      set(value) {
        if (value !== NUDGE) fresh[key] = value
      },
    })
  }
  // Last, so that a sync watcher never sees old and new members side by side.
  for (const key of keys) old[key] = NUDGE
  for (const key of dropped) Reflect.deleteProperty(old, key)
}
