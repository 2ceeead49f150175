// Starts loads, and brings their answers to the cache.
import { IS_CLIENT } from '../core/side'
import { isObserved } from '../core/vue-internals'
import { isCallerParked, isShown } from '../lifetime/keep-alive'
import { delayForCaller, forgetSetbacks, noteSetback } from './backoff'
import { change } from './change'
import { reportFailure, toFailure } from './errors'
import { DataRequest, send } from './request'
import type { Handler, RequestCause } from './request'
import { canLoad, isBlockedByWrite, isStale, now } from './state'
import type { LoadState } from './state'

/** Makes a load the state's own, in place of any other. It is not sent yet. */
function beginLoad(state: LoadState, cause: RequestCause): DataRequest {
  const request = new DataRequest(state.slot.store.registry, cause, state)
  change(state, 'start', request)
  return request
}

/** Ends the load with its answer, unless something newer has replaced it. */
export function receive(request: DataRequest, value: unknown): void {
  const { state } = request
  if (state.request !== request) return
  request.isSettled = true
  if (request.cause !== 'stale') forgetSetbacks(state)
  change(state, request.cause === 'nextPage' ? 'nextPage' : 'load', value, request.stamp)
  reloadIfShown(state)
}

function receiveFailure(request: DataRequest, reason: unknown): void {
  const { state } = request
  if (state.request !== request) return
  request.isSettled = true
  noteSetback(state)
  const failure = toFailure(state.slot, reason)
  change(state, 'failure', failure, request.stamp)
  reloadIfShown(state)
  reportFailure(state.slot, failure, 'load')
}

function sendLoad(request: DataRequest, handler: Handler | undefined = request.state.handler): void {
  const { state } = request
  // An abort listener or a sync watcher may have replaced it already.
  if (state.request !== request || state.cache.postpone?.(request)) return
  const abandonment = !IS_CLIENT && state.cache.abandonment
  if (abandonment) {
    request.isSettled = true
    return change(state, 'failure', abandonment, request.stamp)
  }
  send(request, handler!).then(value => receive(request, value), reason => receiveFailure(request, reason))
}

export function sendLate(request: DataRequest): void {
  request.isDelayed = false
  request.stamp = now()
  sendLoad(request)
}

/** Loads at once, in place of the load under way. */
export function loadNow(state: LoadState, cause: RequestCause, handler?: Handler): DataRequest {
  const request = beginLoad(state, cause)
  sendLoad(request, handler)
  return request
}

/** For a load that rendering has asked for, and may ask for again and again: it waits after repeated setbacks. */
export function loadWithBackoff(state: LoadState, cause: RequestCause): void {
  const delay = delayForCaller(state)
  if (!delay) return void loadNow(state, cause)
  const request = beginLoad(state, cause)
  request.isDelayed = true
  setTimeout(sendLate, delay, request)
}

export const needsLoad = (state: LoadState): boolean => isStale(state) && !state.request && canLoad(state)

/** For a read: starts the load of data that is absent or out of date. */
export function loadIfStale(state: LoadState): void {
  if (!needsLoad(state)) return
  // A parked page gets its data when it returns.
  if (!isCallerParked()) loadWithBackoff(state, 'read')
  else if (state.outcome === 'idle') change(state, 'cancel')
}

/** An entry's `refresh`. */
export function refresh(state: LoadState): void {
  if (isBlockedByWrite(state)) change(state, 'invalidate')
  else if (state.handler) loadNow(state, 'refresh')
}

/** Whether somebody would see a change now. A server's template has no effect to tell by. */
export function isOnScreen({ slot, refs }: LoadState): boolean {
  return !IS_CLIENT && slot.store.registry.server ? !!slot.entry : !!refs?.some(isShown)
}

/** Whether an invalidation should abort the load under way. Only the first may, or a stream of them would starve it. */
function shouldInterrupt(state: LoadState, request: DataRequest): boolean {
  if (request.stamp.order > state.outdatedAt) return false
  // One that is about to be sent will be new enough.
  if (!request.context) return !!request.isDelayed
  if (state.wasInterrupted && request.cause !== 'nextPage') return false
  return state.wasInterrupted = true
}

/** Call it after a change that may have left the data out of date. What nobody shows loads at its next read. */
export function reloadIfShown(state: LoadState): void {
  const { request, refs } = state
  if (!isStale(state)) return void (state.wasInterrupted &&= false)
  if (!canLoad(state)) return
  if (request ? shouldInterrupt(state, request) : isOnScreen(state)) {
    // A microtask later, so that the invalidations of one tick make one request.
    Promise.resolve(beginLoad(state, 'invalidate')).then(sendLate)
  }
  else if (!request && !refs?.some(ref => isObserved(ref))) {
    // A computed that has cached the data must read it again, which starts the load.
    refs?.forEach(ref => ref.trigger())
  }
}

export function invalidate(state: LoadState): void {
  change(state, 'invalidate')
  reloadIfShown(state)
}
