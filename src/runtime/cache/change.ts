// The only code that changes a load's state. It holds the rules of precedence.
import { tick } from '../core/clock'
import { IS_CLIENT } from '../core/side'
import { currentComponent } from '../core/vue-internals'
import type { LoadError, LoadStatus } from '../types'
import { statusOf } from './errors'
import type { DataRequest } from './request'
import { Deletion } from './state'
import type { Failure, LoadState, Shown, Stamp } from './state'
import type { Write } from './write-queue'

/** Each cause of a change, with what it brings. */
export interface Causes {
  /** A load begins, in place of any other. */
  start: DataRequest
  /** The load under way is given up. The data is out of date. */
  cancel: undefined
  /** The entry has ended. */
  stop: undefined
  invalidate: undefined
  /** The answer of the load under way. */
  load: unknown
  /** The load under way has failed, or the server's had. */
  failure: Failure
  /** A list with one more page. */
  nextPage: unknown
  payload: unknown
  /** A record that came with a list or with another record. */
  fill: unknown
  setData: unknown
  /** What an updater returned. */
  patch: unknown
  writeStart: Write
  writeEnd: Write
  /** Whether it shows as pending, whatever it has. */
  holdPending: boolean
  /** The user's code has written to one of the entry's refs. */
  assign: Partial<Shown>
}

export type Cause = keyof Causes

declare module '../core/model' {
  interface Hooks {
    /** A load's state has changed. */
    changed: (state: LoadState, cause: Cause) => void
  }
}

/** Keys of `cache.signal`, beside those of the ids. */
export const DELETIONS: unique symbol = Symbol()
export const SAVING: unique symbol = Symbol()

type State = { -readonly [Field in keyof LoadState]: LoadState[Field] }

function confirm(state: State, value: unknown): void {
  state.confirmed = value
  state.failure = undefined
  state.outcome = 'success'
}

/** A whole value, from any source. */
function takeValue(state: State, cause: Cause, value: unknown, stamp: Stamp): void {
  const { request, confirmed, writes, cache } = state
  const { order } = stamp
  const isRead = cause !== 'setData'
  if (cause === 'load') state.request = undefined
  // An older value never replaces a newer one.
  if (order < state.stamp.order) return

  const missedEdit = order < state.editedAt
  // With no data, the id's own load is better than nothing.
  if (isRead && (confirmed === undefined ? missedEdit && cause === 'fill' : missedEdit || writes.length)) {
    state.outdatedAt = tick()
    return
  }
  if (request && request.stamp.order < order) state.request = undefined
  confirm(state, isRead && cache.share ? cache.share(confirmed, value) : value)
  state.stamp = stamp
  state.checkedAt = Math.max(state.checkedAt, order)
  state.mayBeDeleted &&= missedEdit
  // Nothing tells whether this value or a write's answer is the server's last, so a load has to.
  if (missedEdit || order > (writes[0]?.request?.stamp.order ?? Infinity)) state.outdatedAt = tick()
}

function takeFailure(state: State, failure: Failure, { order }: Stamp): void {
  const wasNextPage = state.request?.cause === 'nextPage'
  state.request = undefined
  state.failure = failure
  // A payload has no way to tell the browser of an error beside the status `success`.
  if (wasNextPage && (IS_CLIENT || !state.slot.store.registry.server)) return
  state.outcome = 'error'
  state.checkedAt = Math.max(state.checkedAt, order)
  if (state.mayBeDeleted && statusOf(failure.reason) === 404) state.confirmed = new Deletion(failure.error)
}

function endWrite(state: State, write: Write): void {
  const { answer, request, isUnconfirmed } = write
  state.writes = state.writes.filter(other => other !== write)
  if (isUnconfirmed || answer !== undefined) state.editedAt = tick()
  if (isUnconfirmed) state.outdatedAt = tick()
  if (isUnconfirmed && write.deletes) state.mayBeDeleted = true

  const wasDeletedMeanwhile = state.confirmed instanceof Deletion && state.stamp.order > (request?.stamp.order ?? 0)
  if (answer === undefined || wasDeletedMeanwhile) return
  if (state.confirmed === undefined) {
    // The answer takes the place of the first load.
    state.request = undefined
    state.checkedAt = request!.stamp.order
  }
  confirm(state, answer)
  if (!isUnconfirmed && state.stamp.order < request!.stamp.order) state.stamp = request!.stamp
}

function applyCause(state: State, cause: Cause, value: unknown, stamp: Stamp): void {
  const { request } = state
  switch (cause) {
    case 'start':
      state.request = value as DataRequest
      break
    case 'cancel':
      state.request = undefined
      state.outdatedAt = tick()
      if (state.outcome === 'idle') state.outcome = 'pending'
      break
    case 'stop':
      if (state.status === 'pending') state.outcome = 'idle'
      state.request = undefined
      state.isHeldPending &&= false
      if (state.writes.length) state.writes = []
      break
    case 'invalidate':
      state.outdatedAt = tick()
      break
    case 'failure':
      takeFailure(state, value as Failure, stamp)
      break
    case 'nextPage':
      state.request = undefined
      confirm(state, value)
      break
    case 'patch': {
      // An updater that had nothing to go on has made a whole value.
      const isUntouched = state.confirmed === undefined && state.outdatedAt <= state.slot.store.clearedAt
      // The load or the write under way may bring other news, or lack this.
      if (request || state.writes.length) state.outdatedAt = tick()
      else if (isUntouched) state.checkedAt = (state.stamp = stamp).order
      state.editedAt = stamp.order
      confirm(state, value)
      break
    }
    case 'writeStart':
      state.writes = [...state.writes, value as Write]
      if (!request || state.confirmed === undefined) break
      state.request = undefined
      if (request.cause !== 'nextPage') state.outdatedAt = tick()
      break
    case 'writeEnd':
      endWrite(state, value as Write)
      break
    case 'holdPending':
      state.isHeldPending = value as boolean
      break
    case 'assign': {
      const { data, error, status } = { ...state, data: state.confirmed, status: state.outcome, ...value as object }
      state.confirmed = data
      state.outcome = status
      if (error !== state.error) state.failure = error && { reason: error, error }
      break
    }
    default:
      takeValue(state, cause, value, stamp)
  }
}

/** Works out `data` and `deletion`. */
function replayWrites(state: State): void {
  let value = state.confirmed
  for (const write of state.writes) value = write.applyTo(value)
  state.deletion = value instanceof Deletion ? value : undefined
  state.data = state.deletion || state.isHeldPending ? undefined : value
}

function statusNow({ deletion, request, isHeldPending, outcome, data, confirmed }: State): LoadStatus {
  if (isHeldPending || (request && request.cause !== 'nextPage')) return 'pending'
  if (deletion) return 'error'
  // A row that is being created has only what its write shows.
  return confirmed === undefined && data !== undefined ? 'success' : outcome
}

function errorNow({ isHeldPending, deletion, failure }: State): LoadError | undefined {
  return isHeldPending ? undefined : (deletion ?? failure)?.error
}

/** Changes a state, and then tells its readers, those who wait for it, and the store's subscribers. */
export function change<C extends Cause>(state: LoadState, cause: C, value?: Causes[C], stamp?: Stamp): void {
  const { cache, slot, data, error, status, confirmed, deletion, request, writes, isHeldPending } = state
  const next: State = state
  if (cause === 'setData' || cause === 'patch' || cause === 'writeStart') next.isHeldPending &&= false
  applyCause(next, cause, value, stamp!)

  const isReplaced = next.confirmed !== confirmed
  const haveWritesChanged = next.writes !== writes
  const wasReleased = next.isHeldPending !== isHeldPending
  if (isReplaced || haveWritesChanged || wasReleased) replayWrites(next)
  next.status = statusNow(next)
  next.error = errorNow(next)

  // A cached route must not bring the old value back. What a setup puts in is taken for a seed, not for a change.
  const isEdit = cause === 'setData' ? !currentComponent() : confirmed !== undefined || cause === 'writeEnd'
  if (isReplaced && isEdit) cache.changes.noteEdit(slot.key, stamp?.order)
  if (next.deletion) cache.hasDeleted = true
  cache.writeCount += next.writes.length - writes.length

  // From here on the user's code can run, in an abort listener or a sync watcher, and change the state again.
  const [dataRef, errorRef, statusRef] = next.refs ?? []
  const isDataNew = next.data !== data
  const isErrorNew = next.error !== error
  const isStatusNew = next.status !== status
  if (next.request !== request || haveWritesChanged || wasReleased) next.wake?.()
  if (request && next.request !== request && !request.isSettled) request.abort()
  for (const hook of cache.store.hooks.changed ?? []) hook(state, cause)
  if (isDataNew) dataRef?.trigger()
  if (isErrorNew) errorRef?.trigger()
  if (isStatusNew) statusRef?.trigger()
  if (isDataNew || haveWritesChanged) cache.signal?.trigger(slot.key)
  if (haveWritesChanged) cache.signal?.trigger(SAVING)
  if (!next.deletion !== !deletion) cache.signal?.trigger(DELETIONS)
}
