// Compares and joins versions of a record, field by field. Data with no fields, such as a number, an array or an
// instance of a class, counts as one field.
import { isContainer } from '../core/ids'
import { shareEqualParts } from '../core/sharing'

export type Fields = Record<string, unknown>

/** Whether the value is a plain object. */
export const hasFields = (value: unknown): value is Fields => isContainer(value) && !Array.isArray(value)

export const isEqual = (a: unknown, b: unknown): boolean => Object.is(shareEqualParts(a, b), a)

/** Whether `record` has a field that `part` lacks. */
export function lacksFields(part: unknown, record: unknown): boolean {
  return part !== record && hasFields(record) && hasFields(part)
    && Object.keys(record).some(field => !(field in part) && record[field] !== undefined)
}

/** The record with the fields that the part has. It is one of the two objects, if that has just those values. */
export function withPart(record: unknown, part: unknown): unknown {
  return lacksFields(part, record) ? shareEqualParts(record, { ...record as Fields, ...part as Fields }) : part
}

/** `target`, with the fields in which `a` and `b` differ as `source` has them. */
export function keepFields(target: unknown, source: unknown, a: unknown, b: unknown): unknown {
  if (!hasFields(target) || !hasFields(source) || !hasFields(a) || !hasFields(b)) return isEqual(a, b) ? target : source
  const fields = Object.keys({ ...a, ...b }).filter(field => !isEqual(a[field], b[field]))
  const result = { ...target, ...Object.fromEntries(fields.map(field => [field, source[field]])) }
  for (const field of fields) if (!(field in source)) delete result[field]
  return shareEqualParts(target, result)
}
