// What the answer of a write makes of a record.
import type { WriteOutcome } from '../cache/change'
import { errorFrom } from '../cache/errors'
import { hasFields, isEqual, keepFields, lacksFields, withPart } from '../cache/fields'
import { isData } from '../cache/state'
import type { LoadState } from '../cache/state'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId, isObject, keyOf } from '../core/ids'
import type { IdReader } from '../loads/record-ids'

export interface AnswerOptions {
  idOf: IdReader
  merge?: (record: unknown, answer: unknown) => unknown
  mayChangeId?: boolean
  /** The server does not have the record yet, so the id's later writes wait for this one even when it is kept. */
  creates?: boolean
}

export interface Outcome extends Omit<WriteOutcome, 'write'> {
  newId?: unknown
}

/**
 * The id of the record that the answer is, or is a part of. A record with an id is told by that, and other data by its
 * kind or by its fields. `data` is what we have for the state's id.
 */
function idOfAnswer({ slot }: LoadState, answer: unknown, data: unknown, { idOf, creates }: AnswerOptions): unknown {
  const hasData = data !== undefined && data !== null
  // An empty body comes as `''`, `null` or `undefined`.
  if (answer === '' || answer === null || answer === undefined) return
  if (hasData && (hasFields(data) ? !hasFields(answer) : answer.constructor !== data.constructor)) return
  const own = idOf.probe(data) ?? slot.id
  const record = withPart(data, answer)
  const id = hasData && !creates ? idOf(record) : idOf.probe(record)
  if (id === undefined) {
    if (!hasData || creates || idOf.probe(data) !== undefined) return
    if (idOf.field === undefined && isObject(data)) idOf.require(record)
    const fields = hasFields(answer) ? Object.keys(answer) : undefined
    return !fields || (fields.length && fields.every(field => field in (data as object))) ? slot.id : undefined
  }
  if (keyOf(id) !== keyOf(own)) return id
  return keyOf(idOf.probe(answer)) === keyOf(id) ? slot.id : undefined
}

/** Whether the answer lacks a field that another record of the store has, or `undefined` if the store has none. */
function isFragment({ cache }: LoadState, answer: unknown): boolean | undefined {
  for (const { states } of cache.store.slots.values()) {
    const other = states?.[0]!.confirmed
    if (hasFields(other)) return lacksFields(cache.details?.join(other, answer, 'answer') ?? answer, other)
  }
}

/** `under` is the confirmed value when the write was sent, and `shown` the present one with the write's change. */
export function outcomeOfAnswer(
  state: LoadState,
  answer: unknown,
  [under, shown]: [unknown, unknown],
  options: AnswerOptions,
): Outcome {
  const { confirmed, slot, cache } = state
  const { merge, mayChangeId, idOf } = options
  const data = [confirmed, shown].find(isData)
  let record = answer
  try {
    if (merge) record = isData(shown) ? merge(shown, answer) : undefined
  }
  catch (cause) {
    throw errorFrom(cause, 'bad-merge', slot.store.definition, 'merge')
  }

  const id = idOfAnswer(state, record, data, options)
  const isOther = id !== undefined && keyOf(id) !== slot.key
  if (DEV && isOther && !mayChangeId) warnOnce('other-record', slot.store, encodeId(id))
  // For an id with no data, a fragment would be all that shows.
  const fragment = data === undefined && isFragment(state, record)
  if (id === undefined || (isOther && !mayChangeId) || fragment) {
    return { value: shown, isUnconfirmed: true, mayBeDeleted: mayChangeId }
  }

  const newId = isOther ? idOf.require(withPart(data, record), slot.id) : undefined
  const given = cache.details?.join(shown, record, 'answer') ?? record
  const value = merge ? given : withPart(shown, given)
  // A field that the answer lacks was left out, or has been removed. With no record to compare, any field may be.
  const isUnconfirmed = hasFields(data) ? !merge && lacksFields(given, shown) : data === null || fragment === undefined
  // Something that arrived meanwhile may be older than the answer, or newer. Where they agree, that does not matter.
  return confirmed === under || !isData(confirmed) || isEqual(confirmed, withPart(confirmed, given))
    ? { value, isUnconfirmed, newId }
    : { value: keepFields(value, shown, isData(under) ? under : {}, confirmed), isUnconfirmed: true, newId }
}
