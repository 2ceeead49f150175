// Which record a write's answer is, if any.
import { isObject, keyOf } from '../core/ids'

const kindOf = (value: unknown): string => Object.prototype.toString.call(value)

/**
 * The id of the record that the answer is, or `undefined` if it is none. `data` is what we have for `id`, and `field`
 * holds a record's id.
 */
export function idOfAnswer(answer: unknown, data: unknown, id: unknown, field: string): unknown {
  // An empty body comes as one of these.
  if (answer === undefined || answer === '') return
  if (data === null || (data !== undefined && !isObject(data) && answer === null)) return id
  // With no data to compare, text may be a status line, and `true` an acknowledgement.
  if (data === undefined ? !isObject(answer) && typeof answer !== 'number' : kindOf(answer) !== kindOf(data)) return
  if (!isObject(answer)) return id

  const own = isObject(data) ? data[field] : id
  if (own !== undefined) return keyOf(answer[field]) === keyOf(own) ? id : answer[field] ?? undefined
  // Data with no key is told from something like `{ ok: true }` by a field in common.
  const fields = Array.isArray(data) ? [] : Object.keys(data!)
  if (!fields.length || fields.some(name => name in answer)) return id
}

/** The records in the answer of a write over many ids, by key. As a batch's, it is an array or a Map. */
export function recordsByKey(answer: unknown, field: string): Map<unknown, unknown> {
  const records = Array.isArray(answer) ? [...answer] : []
  const pairs = answer instanceof Map ? [...answer] : records.map(record => [record?.[field], record])
  return new Map(pairs.map(([id, record]) => [keyOf(id), record]))
}
