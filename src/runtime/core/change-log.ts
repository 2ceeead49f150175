import { tick } from './clock'
import { addHooks } from './features'
import type { Store } from './model'
import { EVERY_KEY } from './slot'

declare module './model' {
  interface Registry {
    /** The tick at which all stores were last invalidated. */
    invalidatedAt?: number
  }
}

/** Past this many ids the log keeps one time for all of them, so that its size is bounded. */
const MOST_KEYS = 1000

export interface ChangeLog {
  /** Notes a change of one key, or of `EVERY_KEY`, at a tick of the clock. */
  note: (key: unknown, at?: number) => void
  /** The tick of the key's last change, or 0. */
  lastChange: (key: unknown) => number
}

/**
 * Remembers when each id was last changed, invalidated or cleared, also after its slot has gone.
 * A value that arrives later, from a cached route or a slow request, is out of date if it is older than that.
 */
export function changeLog(store: Store): ChangeLog {
  const changes = new Map<unknown, number>()
  let lastChangeOfAll = store.registry.invalidatedAt ?? 0

  function note(key: unknown, at: number = tick()): void {
    if (key !== EVERY_KEY && changes.size < MOST_KEYS) {
      changes.set(key, at)
    }
    else {
      lastChangeOfAll = Math.max(lastChangeOfAll, at, ...changes.values())
      changes.clear()
    }
  }

  addHooks(store, { invalidated: key => note(key), removed: key => key === EVERY_KEY && note(key, store.clearedAt) })
  return { note, lastChange: key => Math.max(lastChangeOfAll, changes.get(key) ?? 0) }
}
