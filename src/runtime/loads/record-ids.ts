// The option `key`: how a record tells its id.
import { errorFrom } from '../cache/errors'
import { DEV, fail } from '../core/diagnostics'
import type { Code } from '../core/diagnostics'
import { isContainer, isObject, keyOf } from '../core/ids'
import type { Definition } from '../core/model'

export type RecordKey = PropertyKey | ((record: never, filter: never) => unknown)

export interface IdReader {
  /** The record's id, or `undefined` if it lacks that or a part of it. It throws if a key function does. */
  (record: unknown): unknown
  /**
   * The same, but a record must have an id. `like` is one of the store's ids, which tells whether they have parts.
   * `code` is the error for a record that lacks the field.
   */
  require: (record: unknown, like?: unknown, code?: Code) => unknown
  /** For what may be no record, or only a part: it gives `undefined` too if a key function throws. */
  probe: (value: unknown) => unknown
  /** The field that holds the id, unless a function gives it. */
  field: PropertyKey | undefined
}

/** A list passes its filter, which its key function gets too. */
export function idReader(key: RecordKey | undefined, definition: Definition | undefined, filter?: unknown): IdReader {
  const field = typeof key === 'function' ? undefined : key ?? 'id'

  function idOf(record: unknown): unknown {
    if (!isObject(record)) return
    if (field !== undefined) return record[field] ?? undefined
    try {
      const id = (key as (record: unknown, filter: unknown) => unknown)(record, filter) ?? undefined
      return isContainer(id) && Object.values(id).includes(undefined) ? undefined : id
    }
    catch (cause) {
      throw errorFrom(cause, 'bad-key', definition, 'key')
    }
  }

  function require(record: unknown, like?: unknown, code: Code = 'bad-row'): unknown {
    const id = idOf(record)
    if (field === undefined) return id ?? fail('bad-key', definition, DEV ? 'key gave no id, or an undefined part' : '')
    if (id === undefined) fail(code, definition, String(field))
    if (isContainer(like) && !isContainer(id)) {
      fail('bad-key', definition, DEV ? `the store's ids have several parts, and "${String(field)}" is only one` : '')
    }
    return id
  }

  function probe(value: unknown): unknown {
    try {
      return idOf(value)
    }
    catch {
      return undefined
    }
  }

  return Object.assign(idOf, { require, probe, field })
}

/** The records of an array or of a Map from id to record, by key. Many APIs answer an unknown id with `null`. */
export function recordsByKey(answer: unknown, idOf: (record: unknown) => unknown): Map<unknown, unknown> {
  const records = new Map<unknown, unknown>()
  if (answer instanceof Map) for (const [id, record] of answer) records.set(keyOf(id), record)
  for (const record of Array.isArray(answer) ? answer : []) {
    if (record === null || record === undefined) continue
    const key = keyOf(idOf(record))
    if (!records.has(key)) records.set(key, record)
  }
  return records
}
