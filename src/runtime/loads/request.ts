// One call of a user's function that reaches the network, and the context that it gets.
import { httpError } from '../cache/errors'
import { now } from '../cache/state'
import type { LoadState, Stamp, Update } from '../cache/state'
import { runUnowned } from '../core/context'
import { CHECKS, DEV, fail } from '../core/diagnostics'
import type { Registry, Slot } from '../core/model'
import { LONGEST_TIMER } from '../core/options'
import { definitions, storeOf } from '../core/store'
import { untracked } from '../core/vue-internals'
import type { LoadContext } from '../types'

export type RequestFunction = (context: LoadContext, request: DataRequest) => unknown

/** A load fails after this many milliseconds, as at common proxies. A write has no limit: it may be an upload. */
const LOAD_TIMEOUT = 60_000

/**
 * Why a request is made.
 * - `read`: the data was read while it was absent or out of date.
 * - `retry`: `load` or a new user found a failure.
 * - `stale`: the data was older than `staleTime` when it got a new user.
 * - `focus`: the visitor has returned, or is back online.
 * - `next`, `previous`: a list adds a page.
 */
export type RequestCause
  = 'read' | 'refresh' | 'invalidate' | 'retry' | 'stale' | 'focus' | 'poll' | 'batch' | 'write' | 'next' | 'previous'

// A signal has its request under this key. V8's quick collections keep what is in a WeakMap, here a whole app.
const REQUEST: unique symbol = Symbol()

type RequestSignal = AbortSignal & { [REQUEST]?: DataRequest }

export class DataRequest {
  // `declare`, because a compiled class field costs a call of `defineProperty`.
  declare readonly registry: Registry
  declare readonly cause: RequestCause
  /** A batch has that of its first id, or none if it was called outside a store. */
  declare readonly state: LoadState
  declare stamp: Stamp
  declare context?: LoadContext
  /** For one of several requests that make up a load: that load. */
  declare partOf?: DataRequest
  declare isSent?: boolean
  declare isSettled?: boolean
  /** What has changed the record since the load began, each with its tick. They run again over its answer. */
  declare laterChanges?: [Update, number][]
  /** Something has overlapped it that its answer may or may not include, so another load has to follow. */
  declare isInDoubt?: boolean
  declare isAborted?: boolean
  /** It waits for a timer, after repeated failures. */
  declare isDelayed?: boolean
  /** `load` does not wait for it. */
  declare isBackground?: boolean
  /** In development: its loader has put its id in a batch. */
  declare isBatched?: boolean
  /** For a listener that needs no `AbortSignal`. */
  declare onAbort?: () => void
  /** Gets each slot that its `fill` is called for. */
  declare onFill?: (slot: Slot) => void
  /** Fails it when it takes too long. */
  declare timer?: ReturnType<typeof setTimeout>
  declare private controller?: AbortController

  constructor(registry: Registry, cause: RequestCause, state: LoadState | undefined) {
    this.registry = registry
    this.cause = cause
    this.state = state!
    this.restart()
  }

  /** Makes now the time at which it began. */
  restart(): void {
    this.stamp = now()
    if (this.state?.isIncomplete) this.stamp.isCompleting = true
  }

  /** Most loaders never read it, and one costs more than the rest of a load. */
  get signal(): AbortSignal {
    if (!this.controller) ((this.controller = new AbortController()).signal as RequestSignal)[REQUEST] = this
    if (this.isAborted) this.controller.abort()
    return this.controller.signal
  }

  get fill(): LoadContext['fill'] {
    return (useStore, id, value) => {
      const source = this.state?.slot.store
      if (this.isAborted || (source && source.clearedAt > this.stamp.order)) return
      const definition = definitions.get(useStore)!
      if (CHECKS && !definition?.fill) fail('not-a-data-store', source?.definition, 'fill()')
      const slot = untracked(() => definition.fill!(storeOf(this.registry, definition), id, value, this.stamp))
      this.onFill?.(slot)
    }
  }

  abort(): void {
    this.isAborted = true
    clearTimeout(this.timer)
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
let running: DataRequest | undefined

/** The request whose function is running, up to that function's first `await`. */
export function runningRequest(): DataRequest | undefined {
  return running
}

/** The request that a context, or a copy of it, was made for. */
export function requestOfContext(context: Partial<LoadContext> | undefined): DataRequest | undefined {
  return running && running.context === context ? running : (context?.signal as RequestSignal)?.[REQUEST]
}

/** Calls a user's function in its app, with a context that has `members` too. A throw comes back as a rejection. */
export function callWithContext(request: DataRequest, fn: RequestFunction, members?: object): Promise<unknown> {
  const context = new Proxy({ signal: request, fill: request, ...members }, fromRequest) as unknown as LoadContext
  const outer = running
  request.context = context
  running = request
  try {
    return Promise.resolve(untracked(() => runUnowned(request.registry, () => fn(context, request))))
  }
  catch (reason) {
    return Promise.reject(reason)
  }
  finally {
    running = outer
  }
}

/** A race, because some requests ignore their signal, such as a server's `$fetch` of its own route. */
function withTimeout(request: DataRequest, answer: Promise<unknown>): Promise<unknown> {
  const { id, store: { definition } } = request.state.slot
  const { timeout = request.cause === 'write' ? Infinity : LOAD_TIMEOUT } = definition.options
  if (timeout > LONGEST_TIMER || request.isAborted) return answer
  return new Promise((resolve, reject) => {
    request.timer = setTimeout(() => {
      reject(httpError('timeout', 504, 'Gateway Timeout', id, definition))
      request.abort()
    }, timeout)
    const after = (settle: (result: unknown) => void) => (result: unknown) => {
      clearTimeout(request.timer)
      settle(result)
    }
    answer.then(after(resolve), after(reject))
  })
}

/** Calls a loader or a write's function, within the store's `timeout`. The store's features see its answer. */
export function send(request: DataRequest, fn: RequestFunction, members?: object): Promise<unknown> {
  const answer = withTimeout(request, callWithContext(request, fn, members))
  if (DEV) request.state.slot.store.hooks.requested?.forEach(hook => hook(request, answer))
  return answer
}
