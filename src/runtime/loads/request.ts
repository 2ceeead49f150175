import { runUnowned } from '../core/context'
import type { Registry } from '../core/model'
import { untracked } from '../core/vue-internals'
import type { LoadContext } from '../types'
import { fill } from './fill'
import { now } from './state'
import type { LoadState, Stamp } from './state'

export type Handler = (context: LoadContext, request: DataRequest) => unknown

/**
 * Why a request is made.
 * - `read`: the data was read while it was absent or out of date.
 * - `retry`: `load` or a new user found a failure.
 * - `stale`, `focus` and `poll`: the data is older than `staleTime` or `refetchInterval`.
 */
export type RequestCause
  = | 'read' | 'refresh' | 'invalidate' | 'retry' | 'stale' | 'focus' | 'poll' | 'nextPage' | 'write' | 'batch'

declare module '../core/model' {
  interface Hooks {
    /** A loader or a write's function has been called. A returned promise takes the place of its answer. */
    requested: (request: DataRequest, answer: Promise<unknown>) => Promise<unknown> | undefined
  }
}

// A signal has its request under this key. V8's quick collections keep what is in a WeakMap, here a whole app.
const REQUEST: unique symbol = Symbol()

type RequestSignal = AbortSignal & { [REQUEST]?: DataRequest }

/** One call of a loader, of a batch's function or of a write's. */
export class DataRequest {
  // `declare`, because a compiled class field costs a call of `defineProperty`.
  declare readonly registry: Registry
  declare readonly cause: RequestCause
  /** A batch has that of its first id, or none if it was called outside a store. */
  declare readonly state: LoadState
  declare stamp: Stamp
  declare context?: LoadContext
  declare isSettled?: boolean
  declare isAborted?: boolean
  /** It waits for a timer, after repeated failures. */
  declare isDelayed?: boolean
  /** `load` does not wait for it. */
  declare isBackground?: boolean
  /** In development: its loader has put its id in a batch. */
  declare isBatched?: boolean
  /** For a batch, which needs no `AbortSignal` for each id. */
  declare onAbort?: () => void
  /** With the option `timeout`: gives it that long again, as for another page of a list. */
  declare restartTimer?: () => void
  declare private controller?: AbortController

  constructor(registry: Registry, cause: RequestCause, state: LoadState | undefined) {
    this.registry = registry
    this.cause = cause
    this.state = state!
    this.stamp = now()
  }

  /** Most loaders never read it, and one costs more than the rest of a load. */
  get signal(): AbortSignal {
    if (!this.controller) ((this.controller = new AbortController()).signal as RequestSignal)[REQUEST] = this
    if (this.isAborted) this.controller.abort()
    return this.controller.signal
  }

  get fill(): LoadContext['fill'] {
    return (useStore, id, value) => fill(this, useStore, id, value)
  }

  abort(): void {
    this.isAborted = true
    this.controller?.abort()
    this.onAbort?.()
  }
}

/** Takes a context's members from its request. Own getters would survive a spread too, but are slow to make. */
const fromRequest: ProxyHandler<Record<PropertyKey, unknown>> = {
  get(context, key) {
    const value = context[key]
    return value instanceof DataRequest ? value[key as 'signal'] : value
  },
}

// The request whose function is on the stack. It is put back before any other code runs.
let calling: DataRequest | undefined

/** The request whose function is calling, up to that function's first `await`. */
export function callingRequest(): DataRequest | undefined {
  return calling
}

/** The request that a context, or a copy of it, was made for. */
export function requestOfContext(context: Partial<LoadContext> | undefined): DataRequest | undefined {
  return calling && calling.context === context ? calling : (context?.signal as RequestSignal)?.[REQUEST]
}

/** Calls a user's function in its app, with a context that has `members` too. A throw comes back as a rejection. */
export function callWithContext(request: DataRequest, handler: Handler, members?: object): Promise<unknown> {
  const context = new Proxy({ signal: request, fill: request, ...members }, fromRequest) as unknown as LoadContext
  const outer = calling
  request.context = context
  calling = request
  try {
    return Promise.resolve(untracked(() => runUnowned(request.registry, () => handler(context, request))))
  }
  catch (reason) {
    return Promise.reject(reason)
  }
  finally {
    calling = outer
  }
}

/** Sends a load or a write, and lets the store's features see its answer. */
export function send(request: DataRequest, handler: Handler, members?: object): Promise<unknown> {
  let answer = callWithContext(request, handler, members)
  for (const hook of request.state.slot.store.hooks.requested ?? []) answer = hook(request, answer) ?? answer
  return answer
}
