// On a server, a loader's `signal` says whose load it is, wherever a queue that requests share has taken it.
import type { Registry } from './model'

// On the signal itself. V8's quick collections keep what is in a WeakMap, which here would be a whole app.
const OWNER: unique symbol = /* @__PURE__ */ Symbol('owner')

type OwnedSignal = AbortSignal & { [OWNER]?: Registry }

export function setSignalOwner(signal: OwnedSignal, registry: Registry): void {
  if (registry.server) signal[OWNER] = registry
}

/** The server's registry that a loader's context came from. A copy of the context, such as `{ signal }`, will do. */
export function registryOfContext(context: { signal?: OwnedSignal } | undefined): Registry | undefined {
  return context?.signal?.[OWNER]
}
