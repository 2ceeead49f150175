import { DEV, warn } from '../core/diagnostics'
import type { Definition, Store } from '../core/model'

// How many top-level definitions have each name. They come from the source code, not from a request.
const claims = new Map<string | undefined, number>()

export function claimName({ origin, name }: Pick<Definition, 'origin' | 'name'>): void {
  if (origin !== undefined) claims.set(name, (claims.get(name) ?? 0) + 1)
}

/**
 * The stores that hydrate: those that want to, and whose name no second definition has, at top level or in this app.
 */
export function findHydratingStores(stores: Store[]): Set<Store> {
  const firstByName = new Map<string | undefined, Definition>()
  const clashes = new Set<string | undefined>()
  for (const { definition } of stores) {
    const { name, origin } = definition
    const first = firstByName.get(name)
    if (!first) firstByName.set(name, definition)
    // One call site can run twice in development, after an edit.
    if ((claims.get(name) ?? 0) > 1 || (first && (origin === undefined || first.origin !== origin))) clashes.add(name)
  }

  return new Set(stores.filter(({ definition }) => {
    if (definition.name === undefined || definition.options.hydrate === false) return false
    if (DEV && clashes.has(definition.name)) warn('duplicate-name', definition)
    return !clashes.has(definition.name)
  }))
}
