import { createError, DEV } from '../core/diagnostics'
import type { Definition } from '../core/model'

/** The error for a `where` or a `sort` that has thrown. It is logged too, as the app may show no list's `error`. */
export function optionFailure(definition: Definition, option: string, cause: unknown): Error {
  const error = Object.assign(createError('option-threw', definition, DEV ? `${option} (${cause})` : option), { cause })
  console.error(error)
  return error
}
