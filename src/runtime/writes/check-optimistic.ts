// For development: finds an `optimistic` whose change could not be taken back.
import { warnOnce } from '../core/diagnostics'
import { isContainer } from '../core/ids'
import type { Store } from '../core/model'

type Optimistic = (old: unknown) => unknown

function entriesOf(part: unknown): Iterable<[unknown, unknown]> {
  if (part instanceof Map || part instanceof Set) return part.entries()
  return isContainer(part) ? Object.entries(part) : []
}

/** Every key and value in the record, at any depth. */
function contentsOf(record: unknown): unknown[] {
  const contents: unknown[] = []
  const parts = new Set([record])
  for (const part of parts) {
    for (const [key, value] of entriesOf(part)) {
      contents.push(key, value)
      parts.add(value)
    }
  }
  return contents
}

/** The same function, with a warning if its first call edits the record or returns a promise. */
export function checkOptimistic(optimistic: Optimistic, store: Store): Optimistic {
  let isChecked = false
  return (old) => {
    if (isChecked) return optimistic(old)
    isChecked = true
    const before = contentsOf(old)
    const next = optimistic(old)
    const after = contentsOf(old)
    const isEdited = before.length !== after.length || before.some((part, index) => !Object.is(part, after[index]))
    const fault = isEdited ? 'edited the record that it was given' : next instanceof Promise && 'returned a promise'
    if (fault) warnOnce('bad-optimistic', store, fault)
    return next
  }
}
