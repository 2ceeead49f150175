import { runUnowned } from '../core/context'
import { untracked } from '../core/vue-internals'
import type { LoadContext } from '../types'
import type { Load } from './load'

export type Handler = (context: LoadContext) => unknown

/** One call of a handler. */
export interface Run {
  load: Load
  context?: LoadContext
  isAborted: boolean
  controller?: AbortController
  /** For a batch, which needs no `AbortSignal` for each id. */
  onAbort?: () => void
}

export const createRun = (load: Load): Run => ({ load, context: undefined, isAborted: false, controller: undefined, onAbort: undefined })

export function abortRun(run: Run | undefined): void {
  if (!run) return
  run.isAborted = true
  run.controller?.abort()
  run.onAbort?.()
}

/** Most handlers never read the signal, and one costs more than the rest of a load. So does an own getter, which a spread would need. */
const lazySignal: ProxyHandler<{ signal: Run }> = {
  get(context, key: 'signal') {
    const run = context[key]
    if (key !== 'signal') return run
    run.controller ??= new AbortController()
    if (run.isAborted) run.controller.abort()
    return run.controller.signal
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
  const context = run.context = new Proxy({ signal: run }, lazySignal) as unknown as LoadContext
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
