import { runUnowned } from '../core/context'
import { createError, DEV } from '../core/diagnostics'
import type { Code } from '../core/diagnostics'
import { copyId, encodeId } from '../core/ids'
import type { Definition, Slot } from '../core/model'
import { attempt } from '../core/signals'
import type { LoadError } from '../types'
import { Deletion } from './state'
import type { Failure } from './state'

/** One of our errors, with the fields of an HTTP error. */
export function httpError(
  code: Code,
  status: number,
  statusText: string,
  id: unknown,
  definition?: Definition,
): LoadError {
  const error = createError(code, definition, DEV ? encodeId(id) : undefined)
  return Object.assign(error, { statusCode: status, status, statusMessage: statusText, statusText })
}

/** One of our errors, for a user's function that has thrown. */
export function errorFrom(cause: unknown, code: Code, definition: Definition | undefined, name: string): Error {
  return Object.assign(createError(code, definition, DEV ? `${name} threw (${cause})` : name), { cause })
}

export function toFailure({ store: { registry, definition } }: Slot, reason: unknown): Failure {
  return { reason, error: registry.publicError?.(reason, definition) ?? reason as LoadError }
}

/** Tells the app of a failed load or write. */
export function reportFailure(
  { store: { registry, definition }, id }: Slot,
  failure: Failure,
  type: 'load' | 'write',
): void {
  const { onError } = registry
  if (onError) {
    attempt(runUnowned, registry, () => onError({ ...failure, type, store: definition.name, id: copyId(id) }))
  }
}

export function createDeletion(slot: Slot): Deletion {
  return new Deletion(toFailure(slot, httpError('deleted', 404, 'Not Found', slot.id, slot.store.definition)).error)
}
