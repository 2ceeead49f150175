// Starts loads, and brings their answers to the cache.
import { change } from '../cache/change'
import { reportFailure, toFailure } from '../cache/errors'
import { canLoad, isStale } from '../cache/state'
import type { LoadState } from '../cache/state'
import { IS_CLIENT } from '../core/side'
import { isObserved } from '../core/vue-internals'
import { isShown } from '../lifetime/keep-alive'
import { delayForCall, delayOf, forgetSetbacks, noteSetback } from './backoff'
import { isCallerParked } from './caller'
import { DataRequest } from './request'
import type { RequestCause } from './request'

/** Makes a load the state's own, in place of any other. It is not sent yet. */
function beginLoad(state: LoadState, cause: RequestCause, how: 'start' | 'interrupt' = 'start'): DataRequest {
  const request = new DataRequest(state.slot.store.registry, cause, state)
  change(state, how, request)
  return request
}

/** Ends the load with its answer, unless something newer has replaced it. */
export function receive(request: DataRequest, value: unknown): void {
  const { state } = request
  if (state.request !== request) return
  request.isSettled = true
  change(state, 'load', value, request.stamp)
  if (request.isInDoubt) return askAgain(state)
  if (request.cause !== 'stale') forgetSetbacks(state)
  reloadIfShown(state)
}

/** For an answer that a change has overlapped. It backs off, since a stream of changes can overlap every load. */
export function askAgain(state: LoadState): void {
  noteSetback(state)
  change(state, 'invalidate')
  const delay = delayOf(state)
  if (delay && canStart(state) && isOnScreen(state)) loadLater(state, 'invalidate', delay).isBackground = true
  else reloadIfShown(state)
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

function sendLoad(request: DataRequest): void {
  const { state } = request
  // An abort listener or a sync watcher may have replaced it already.
  if (state.request !== request || state.slot.store.hooks.sending?.some(hook => hook(request))) return
  if (!state.handler) return change(state, 'cancel')
  request.isSent = true
  state.handler(request).then(value => receive(request, value), reason => receiveFailure(request, reason))
}

export function sendLate(request: DataRequest): void {
  request.isDelayed = false
  request.restart()
  sendLoad(request)
}

/** Loads at once, in place of the load under way. */
export function loadNow(state: LoadState, cause: RequestCause): DataRequest {
  const request = beginLoad(state, cause)
  sendLoad(request)
  return request
}

function loadLater(state: LoadState, cause: RequestCause, delay: number): DataRequest {
  const request = beginLoad(state, cause)
  request.isDelayed = true
  setTimeout(sendLate, delay, request)
  return request
}

/** For a load that the app may ask for again and again: it waits after repeated setbacks. */
function loadWithBackoff(state: LoadState, cause: RequestCause): void {
  const delay = delayForCall(state)
  if (delay) loadLater(state, cause, delay)
  else loadNow(state, cause)
}

/** Whether a load may start without a call of `refresh`. */
export const canStart = (state: LoadState): boolean => !state.request && !state.deletion && canLoad(state)

export const needsLoad = (state: LoadState): boolean => isStale(state) && canStart(state)

export const canRetry = (state: LoadState): boolean => state.outcome === 'error' && canStart(state)

/** For a call that asks for the data: tries a failed load again, or ends its back-off if the call may be a person's. */
export function retry(state: LoadState): void {
  if (state.request?.isDelayed && !delayForCall(state)) loadNow(state, 'retry')
  else if (canRetry(state)) loadWithBackoff(state, 'retry')
}

/** For a read: starts the load of data that is absent or out of date. */
export function loadIfStale(state: LoadState): void {
  if (!needsLoad(state)) return
  // A parked page gets its data when it returns.
  if (!isCallerParked()) loadWithBackoff(state, 'read')
  else if (state.outcome === 'idle') change(state, 'cancel')
}

/** An entry's `refresh`. A state that cannot load now does so as soon as it can. */
export function refresh(state: LoadState): void {
  if (canLoad(state)) loadNow(state, 'refresh')
  else change(state, 'invalidate')
}

/** Whether somebody would see a change now. A server's template has no effect to tell by. */
export function isOnScreen({ slot, refs }: LoadState): boolean {
  return !IS_CLIENT && slot.store.registry.server ? !!slot.entry : !!refs?.some(isShown)
}

/** Whether an invalidation should abort the load under way. Only the first may, or a stream of them would starve it. */
function shouldInterrupt({ outdatedAt, interruptions }: LoadState, request: DataRequest): boolean {
  // One that is about to be sent will be new enough.
  return request.stamp.order < outdatedAt && (request.isSent ? !interruptions : !!request.isDelayed)
}

/** Call it after a change that may have left the data out of date. What nobody shows loads at its next read. */
export function reloadIfShown(state: LoadState): void {
  const { request, refs } = state
  if (!isStale(state) || state.deletion || !canLoad(state)) return
  if (request ? shouldInterrupt(state, request) : isOnScreen(state)) {
    // A microtask later, so that the invalidations of one tick make one request.
    Promise.resolve(beginLoad(state, 'invalidate', request?.isSent ? 'interrupt' : 'start')).then(sendLate)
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
