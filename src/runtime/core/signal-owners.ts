// On a server, a loader's `signal` says whose load it is, wherever a queue that requests share has taken it.
import type { Registry } from './model'

// Keyed by the signal, so it keeps no request for longer than that request's own loads do.
const owners = /* @__PURE__ */ new WeakMap<AbortSignal, Registry>()

export function setSignalOwner(signal: AbortSignal, registry: Registry): void {
  if (registry.server) owners.set(signal, registry)
}

/** The server's registry that a loader's context came from. A copy of the context, such as `{ signal }`, will do. */
export function registryOfContext(context: { signal?: AbortSignal } | undefined): Registry | undefined {
  return context?.signal && owners.get(context.signal)
}
