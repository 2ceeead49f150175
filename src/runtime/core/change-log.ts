import { tick } from './clock'
import { addHooks } from './features'
import type { Store } from './model'
import { EVERY_KEY } from './slot'

/** Past this many ids the log keeps one time for all of them, so that its size is bounded. */
const MOST_KEYS = 1000

export interface ChangeLog {
  /** Notes that the key has got another value, which was current at this tick of the clock. */
  noteEdit: (key: unknown, at?: number) => void
  /** Notes that what is on its way for the key is out of date. */
  noteInvalidation: (key: unknown) => void
  /** The tick of the key's last edit, or 0. */
  lastEdit: (key: unknown) => number
  /** The tick of each edit that it remembers, by key. */
  edits: ReadonlyMap<unknown, number>
  /** The tick at which it was last edited, invalidated or cleared, or 0. */
  lastChange: (key: unknown) => number
}

/**
 * Remembers when each id was last changed, also after its slot has gone.
 * A value that arrives later, from a cached route or a slow request, is out of date if it is older than that.
 */
export function changeLog(store: Store): ChangeLog {
  const edits = new Map<unknown, number>()
  const invalidations = new Map<unknown, number>()
  let lastChangeOfAll = store.registry.invalidatedAt ?? 0

  function note(log: Map<unknown, number>, key: unknown, at: number = tick()): void {
    if (key !== EVERY_KEY && log.size < MOST_KEYS) return void log.set(key, at)
    lastChangeOfAll = Math.max(lastChangeOfAll, at, ...log.values())
    log.clear()
  }

  const noteInvalidation = (key: unknown): void => note(invalidations, key)
  addHooks(store, {
    invalidated: noteInvalidation,
    removed(key) {
      if (key === EVERY_KEY) for (const log of [edits, invalidations]) note(log, key, store.clearedAt)
    },
  })
  const lastEdit = (key: unknown): number => edits.get(key) ?? 0
  return {
    noteEdit: (key, at) => note(edits, key, at),
    noteInvalidation,
    lastEdit,
    edits,
    lastChange: key => Math.max(lastChangeOfAll, lastEdit(key), invalidations.get(key) ?? 0),
  }
}
