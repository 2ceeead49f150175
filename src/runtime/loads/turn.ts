import { DEV } from '../core/diagnostics'
import type { Registry } from '../core/model'
import { IS_CLIENT } from '../core/side'

/** Calls `fn` in the next turn of the event loop. A server has `setImmediate`, which is quicker than a timer. */
export function afterThisTurn(registry: Registry, fn: () => void): void {
  if (DEV && registry.afterThisTurn) registry.afterThisTurn(fn)
  else if (!IS_CLIENT && typeof setImmediate === 'function') setImmediate(fn)
  else setTimeout(fn)
}
