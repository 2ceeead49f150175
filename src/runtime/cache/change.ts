// The only code that changes a state. It holds the rules of which value wins.
import { tick } from '../core/clock'
import { statusOf } from '../core/http-status'
import { attempt } from '../core/signals'
import type { LoadStatus } from '../types'
import { Deletion, isData, isDeletion, isStale, now } from './state'
import type { Failure, LoadState, PendingLoad, Shown, Stamp, UnsavedWrite, Update } from './state'

/** What a write has come to, for one id. */
export interface WriteOutcome {
  write: UnsavedWrite
  /** The new confirmed value, if there is one. */
  value?: unknown
  /** The server's record may differ from ours, so it has to load again. */
  isUnconfirmed?: boolean
  mayBeDeleted?: boolean
}

/** Each cause of a change, with what it brings. */
export interface Causes {
  /** These three set the field of their name. Nothing that shows has changed, so nobody is told. */
  handler: LoadState['handler']
  refs: LoadState['refs']
  waiter: LoadState['waiter']
  /** A load begins, in place of any other. */
  start: PendingLoad
  /** A newer change takes the place of the load under way, with or without another load. */
  interrupt: PendingLoad | undefined
  /** The load under way is given up. The data is out of date. */
  cancel: undefined
  /** The entry has ended. */
  stop: undefined
  /** `true` says that the record may have been deleted. */
  invalidate: boolean | undefined
  /** The answer of the load under way. */
  load: unknown
  /** The load under way has failed, or the server's had. */
  failure: Failure
  payload: unknown
  /** A record that came with another request. */
  fill: unknown
  setData: unknown
  /** The same, but no edit: it repeats what was known, as a component's setup does with what its page has. */
  seed: unknown
  /** An updater, and what it has returned. */
  patch: [Update, unknown]
  /** A write is made, or a kept one is tried again. */
  writeStart: UnsavedWrite
  writeEnd: WriteOutcome
  /** Sets fields as they are given, as when the user's code writes to an entry's ref. */
  assign: Partial<Shown>
}

export type Cause = keyof Causes

/** A change, with the fields as they were before it. */
export interface Change extends Pick<LoadState, 'data' | 'confirmed' | 'request' | 'writes' | 'patches'> {
  cause: Cause
  value: unknown
  stamp: Stamp | undefined
}

declare module '../core/model' {
  interface Hooks {
    /** A state has changed. Its readers have not been told yet. */
    changed: (state: LoadState, change: Change) => void
  }
}

/** How many deletions a cache remembers. */
const MOST_DELETIONS = 1000

type State = { -readonly [Field in keyof LoadState]: LoadState[Field] }

function confirm(state: State, value: unknown): void {
  state.confirmed = value
  state.failure = undefined
  state.outcome = 'success'
}

/** A load's answer, with the patches that have come since its request began. */
export function replayPatches(patches: LoadState['patches'], answer: unknown, since: number): unknown {
  for (const [update, patchedAt] of patches ?? []) {
    if (patchedAt > since) attempt(() => answer = update(answer) ?? answer)
  }
  return answer
}

/** A whole value, from any source. */
function takeValue(state: State, cause: Cause, value: unknown, stamp: Stamp): void {
  const { request, confirmed, writes, cache } = state
  const { order } = stamp
  const isRead = cause !== 'setData' && cause !== 'seed'
  let missedEdit = order < state.editedAt
  if (cause === 'load') state.request = undefined
  // An older value never replaces a newer one.
  if (order < state.stamp.order) return

  if (cause === 'load' && state.patches?.some(([, patchedAt]) => patchedAt > order)) {
    value = replayPatches(state.patches, value, order)
    missedEdit = false
  }
  const sentAt = writes.find(write => write.sentAt)?.sentAt
  // With no data, the id's own load is better than nothing.
  if (isRead && (confirmed === undefined ? missedEdit && cause === 'fill' : missedEdit || sentAt)) {
    state.outdatedAt = tick()
    return
  }
  if (request && request.stamp.order < order) state.request = undefined
  if (isRead && cache.share) value = cache.share(confirmed, value)
  // A value from before an invalidation does not make up for the reload that has failed since.
  if (state.failure && order < state.outdatedAt && order < state.checkedAt) state.confirmed = value
  else confirm(state, value)
  state.stamp = stamp
  state.checkedAt = Math.max(state.checkedAt, order)
  state.mayBeDeleted &&= missedEdit
  // Nothing tells whether this value or a write's answer is the server's last, so a load has to.
  if (missedEdit || (sentAt && order > sentAt.order)) state.outdatedAt = tick()
}

function takePatch(state: State, [update, value]: Causes['patch'], stamp: Stamp): void {
  const { request, patches } = state
  if (request) state.patches = [...patches ?? [], [update, stamp.order]]
  // The answer that is on its way may have this change or lack it, so one more load follows. Only the first patch asks
  // for one, or a stream of them would never let a load count.
  if (request ? !patches : state.writes.some(write => write.sentAt)) {
    state.outdatedAt = tick()
  }
  // For an id that has never had data, the updater's result is the whole record, and needs no load.
  else if (!request && state.confirmed === undefined && state.outdatedAt <= state.slot.store.clearedAt) {
    state.checkedAt = (state.stamp = stamp).order
  }
  state.editedAt = stamp.order
  confirm(state, value)
}

/** `stamp` is the start of the write's request. */
function endWrite(state: State, { write, value, isUnconfirmed, mayBeDeleted }: WriteOutcome, stamp: Stamp): void {
  state.writes = state.writes.filter(other => other !== write || write.isKept)
  if (isUnconfirmed || value !== undefined) state.cache.changes.noteEdit(state.slot.key, state.editedAt = tick())
  if (isUnconfirmed) state.outdatedAt = tick()
  state.mayBeDeleted ||= !!mayBeDeleted

  const isNewer = state.stamp.order < stamp?.order
  if (value === undefined || (isDeletion(state.confirmed) && !isNewer)) return
  if (!isData(state.confirmed)) {
    // The answer takes the place of a first load.
    state.request = undefined
    state.checkedAt = stamp.order
  }
  confirm(state, value)
  if (!isUnconfirmed && isNewer) state.stamp = stamp
}

function applyCause(state: State, cause: Cause, value: unknown, stamp: Stamp): void {
  switch (cause) {
    case 'interrupt':
      state.interruptions++
      if (!value) state.outdatedAt = tick()
      // falls through
    case 'start':
      state.request = value as PendingLoad
      state.patches &&= []
      break
    case 'cancel':
      state.request = undefined
      if (state.outcome === 'idle') state.outcome = 'pending'
      // falls through
    case 'invalidate':
      state.outdatedAt = tick()
      state.mayBeDeleted ||= !!value
      break
    case 'stop':
      if (state.status === 'pending') state.outcome = 'idle'
      state.request = undefined
      if (state.writes.length) state.writes = []
      break
    case 'failure':
      state.request = undefined
      state.failure = value as Failure
      state.outcome = 'error'
      state.checkedAt = Math.max(state.checkedAt, stamp.order)
      if (state.mayBeDeleted && [404, 410].includes(statusOf(state.failure.reason)!)) {
        confirm(state, new Deletion(state.failure.error))
      }
      break
    case 'patch':
      takePatch(state, value as Causes['patch'], stamp)
      break
    case 'writeStart':
      state.writes = [...new Set([...state.writes, value as UnsavedWrite])].sort((a, b) => a.order - b.order)
      break
    case 'writeEnd':
      endWrite(state, value as WriteOutcome, stamp)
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
  for (const write of state.writes) value = write.applyTo(value, state)
  state.deletion = isDeletion(value) ? value : undefined
  state.data = state.deletion ? undefined : value
}

function statusNow({ deletion, request, outcome, data, confirmed }: State): LoadStatus {
  if (request) return 'pending'
  if (deletion) return 'error'
  // All that the id has is the value of a write.
  return data !== undefined && !isData(confirmed) ? 'success' : outcome
}

/** Notes a new confirmed value where it outlasts the slot, so that a slow request or a cached route cannot undo it. */
function remember({ cache: { changes, deletions }, slot: { key }, confirmed }: State, change: Change): void {
  const { cause, stamp } = change
  if (cause === 'setData' || (change.confirmed !== undefined && stamp && cause !== 'seed' && cause !== 'writeEnd')) {
    changes.noteEdit(key, stamp!.order)
  }
  if (deletions.size && !isDeletion(confirmed)) deletions.delete(key)
  if (isDeletion(confirmed) && cause !== 'assign' && cause !== 'seed') deletions.set(key, [confirmed, now()])
  if (deletions.size > MOST_DELETIONS) deletions.delete(deletions.keys().next().value)
}

/** Changes a state, and then tells those who wait for it, the store's features, and its readers. */
export function change<C extends Cause>(state: LoadState, cause: C, value?: Causes[C], stamp?: Stamp): void {
  const next: State = state
  if (cause === 'handler') next.handler = value as Causes['handler']
  else if (cause === 'refs') next.refs = value as Causes['refs']
  else if (cause === 'waiter') next.waiter = value as Causes['waiter']
  else changeAndTell(next, cause, value, stamp)
}

/** Lets those who wait for the state look at it again. */
export function wake(state: LoadState): void {
  state.waiter?.[1]()
  change(state, 'waiter')
}

function changeAndTell(next: State, cause: Cause, value: unknown, stamp: Stamp | undefined): void {
  const { cache, data, error, status, confirmed, request, writes, patches } = next
  const before: Change = { cause, value, stamp, data, confirmed, request, writes, patches }
  applyCause(next, cause, value, stamp!)

  const isReplaced = next.confirmed !== confirmed
  const haveWritesChanged = next.writes !== writes
  if (isReplaced || haveWritesChanged) replayWrites(next)
  if (isReplaced) remember(next, before)
  next.status = statusNow(next)
  next.error = (next.deletion ?? next.failure)?.error
  if (!next.request && !isStale(next)) {
    next.interruptions = 0
    next.patches = undefined
  }

  // From here on the user's code can run, in an abort listener or a sync watcher, and change the state again.
  const isNew = { data: next.data !== data, error: next.error !== error, status: next.status !== status }
  const { refs } = next
  if (next.request !== request || haveWritesChanged) wake(next)
  if (request && next.request !== request && !request.isSettled) request.abort()
  const { changed } = cache.store.hooks
  if (changed) for (const hook of changed) hook(next, before)
  if (refs) for (const ref of refs) if (isNew[ref.field]) ref.trigger()
  if (isNew.data || haveWritesChanged) cache.signal?.trigger(next.slot.key)
}
