import { runUnowned } from '../core/context'
import { IS_CLIENT } from '../core/side'
import { setSignalOwner } from '../core/signal-owners'
import { untracked } from '../core/vue-internals'
import type { LoadContext } from '../types'
import type { Load } from './load'

export type Handler = (context: LoadContext) => unknown

/** One call of a handler. */
export class Run {
  declare readonly load: Load
  declare context?: LoadContext
  /** For a batch, which needs no `AbortSignal` for each id. */
  declare onAbort?: () => void
  declare private isAborted?: boolean
  declare private controller?: AbortController

  constructor(load: Load) {
    this.load = load
  }

  /** Most handlers never read it, and one costs more than the rest of a load. */
  get signal(): AbortSignal {
    this.controller ??= new AbortController()
    if (!IS_CLIENT) setSignalOwner(this.controller.signal, this.load.slot.store.registry)
    if (this.isAborted) this.controller.abort()
    return this.controller.signal
  }

  abort(): void {
    this.isAborted = true
    this.controller?.abort()
    this.onAbort?.()
  }
}

/** Shows a run as its signal. An own getter would do that for a spread too, but is slow to make. */
const asSignal: ProxyHandler<Record<PropertyKey, unknown>> = {
  get(context, key) {
    const value = context[key]
    return value instanceof Run ? value.signal : value
  },
}

// The run whose handler is on the stack. It is put back before any other code runs.
let calling: Run | undefined

/** The run whose handler is calling, up to its first `await`. */
export function callingRun(): Run | undefined {
  return calling
}

/** Calls the handler in its app. A throw comes back as a rejection. */
export function callHandler(run: Run, handler: Handler): Promise<unknown> {
  const context = run.context = new Proxy({ signal: run }, asSignal) as unknown as LoadContext
  const outer = calling
  calling = run
  try {
    return Promise.resolve(untracked(() => runUnowned(run.load.slot.store.registry, () => handler(context))))
  }
  catch (reason) {
    return Promise.reject(reason)
  }
  finally {
    calling = outer
  }
}
