import { DEV, warn } from './diagnostics'
import type { Definition, Store } from './model'

// How many top-level definitions have each name. They come from the source code, not from a request.
const claims = new Map<string | undefined, number>()

export function claimName({ origin, name }: Definition): void {
  if (origin !== undefined) claims.set(name, (claims.get(name) ?? 0) + 1)
}

/** Whether a second definition has this store's name, at top level or in this app. */
export function hasNameClash({ registry, definition }: Store): boolean {
  const { name, origin } = definition
  // One call site can run twice in development, after an edit.
  const isRival = (other: Definition): boolean => other !== definition && other.name === name && (origin === undefined || other.origin !== origin)
  const clash = claims.get(name)! > 1 || [...registry.stores.keys()].some(isRival)
  if (DEV && clash) warn('duplicate-name', definition)
  return clash
}
