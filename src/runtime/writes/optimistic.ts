// Keeps an `optimistic` function from making a change that a failure could not take back.
import { DEV, warnOnce } from '../core/diagnostics'
import { isContainer, isObject } from '../core/ids'
import type { Store } from '../core/model'
import type { Update } from '../cache/state'

type Entries = [unknown, unknown][]

const isCollection = (part: unknown): part is Map<unknown, unknown> | Set<unknown> =>
  part instanceof Map || part instanceof Set

const entriesOf = (part: object): Entries => isCollection(part) ? [...part.entries()] : Object.entries(part)

/** What the record holds, and each array, plain object, Map and Set in it. */
function contentsOf(record: unknown): Map<object, Entries> {
  const contents = new Map<object, Entries>(isObject(record) ? [[record, entriesOf(record)]] : [])
  for (const entries of contents.values()) {
    for (const [, value] of entries) {
      if ((isContainer(value) || isCollection(value)) && !contents.has(value)) contents.set(value, entriesOf(value))
    }
  }
  return contents
}

/** Gives the part these entries again. Returns whether it had others. */
function restore([part, entries]: [object, Entries]): boolean {
  const present = entriesOf(part)
  const isSame = present.length === entries.length
    && entries.every(([key, value], index) => key === present[index]![0] && Object.is(value, present[index]![1]))
  if (isSame) return false
  if (isCollection(part)) part.clear()
  else if (Array.isArray(part)) part.length = 0
  else for (const [key] of present) Reflect.deleteProperty(part, key as string)
  for (const [key, value] of entries) {
    if (part instanceof Map) part.set(key, value)
    else if (part instanceof Set) part.add(value)
    else Reflect.set(part, key as string, value)
  }
  return true
}

/** The same function, but what it edits in place is undone, and then nothing shows until the answer. */
export function withoutEdits(optimistic: Update, store: Store): Update {
  return (old) => {
    const contents = contentsOf(old)
    let next: unknown
    let isEdited: boolean
    try {
      next = optimistic(old)
    }
    finally {
      isEdited = [...contents].filter(restore).length > 0
    }
    if (!isEdited && !(next instanceof Promise)) return next
    if (DEV) warnOnce('bad-optimistic', store, isEdited ? 'edited the record that it was given' : 'returned a promise')
  }
}
