// The only code that changes a state's data. It holds the rules of which value wins.
import { tick } from '../core/clock'
import { isNotFound } from '../core/http-status'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import type { LoadStatus } from '../types'
import { hasFields, isEqual, keepFields, lacksFields, withPart } from './fields'
import { Deletion, isData, isDeletion, isStale, now } from './state'
import type { Failure, LoadState, PendingLoad, Shown, Stamp, UnsavedWrite, Update } from './state'

/** What a write has come to, for one id. */
export interface WriteOutcome {
  write: UnsavedWrite
  /** The new confirmed value, if there is one. */
  value?: unknown
  /** That value is what the write showed, so the writes behind it need not run again. */
  isAsShown?: boolean
  /** The server's record may differ from ours, so it has to load again. */
  isUnconfirmed?: boolean
  mayBeDeleted?: boolean
}

/** Each cause of a change, with what it brings. */
export interface Causes {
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
  /** A record, or a part of it, that came with another request: a list's row, or what a loader has filled in. */
  fill: unknown
  setData: unknown
  /** The same, but no edit: it repeats what was known, as a component's setup does with what its page has. */
  seed: unknown
  /** An updater, and what it has returned, unless that was nothing new. */
  patch: [Update, unknown]
  /** A saved write has given a record this id. */
  rename: unknown
  /** A write is made, or tried again, or is sent past an older one that is kept. */
  writeStart: UnsavedWrite
  writeEnd: WriteOutcome
  /** The user's code has written to an entry's ref, or a list has another page. The data is as fresh as it was. */
  assign: Partial<Shown>
}

export type Cause = keyof Causes

/** A change, with the fields as they were before it. */
export interface Change extends Pick<LoadState, 'data' | 'deletion' | 'confirmed' | 'request' | 'writes'> {
  cause: Cause
  value: unknown
  stamp: Stamp | undefined
}

/** How many deletions a cache remembers. */
const MOST_DELETIONS = 1000

type State = { -readonly [Field in keyof LoadState]: LoadState[Field] }

function confirm(state: State, value: unknown): void {
  state.confirmed = value
  state.failure = undefined
  state.outcome = 'success'
}

/** Makes the value the record as it was at `stamp`. */
function takeWhole(state: State, value: unknown, stamp: Stamp): void {
  const { order } = stamp
  if (state.request && state.request.stamp.order < order) state.request = undefined
  // A value from before an invalidation does not make up for the reload that has failed since.
  if (state.failure && order < state.outdatedAt && order < state.checkedAt) state.confirmed = value
  else confirm(state, value)
  if (order >= state.stamp.order) state.stamp = stamp
  state.checkedAt = Math.max(state.checkedAt, order)
  state.mayBeDeleted &&= order < state.editedAt
  state.isIncomplete = false
}

const shared = ({ cache, confirmed }: State, value: unknown): unknown =>
  cache.share ? cache.share(confirmed, value) : value

/** The answer of the id's own load, with the changes that have come since that began. */
function takeLoad(state: State, answer: unknown, stamp: Stamp): void {
  const request = state.request!
  let value = state.cache.details?.join(undefined, answer, 'load') ?? answer
  state.request = undefined
  for (const [update, at] of request.laterChanges ?? []) {
    if (at <= stamp.order) continue
    attempt(() => {
      const once = update(value) ?? value
      if (isEqual(once, update(once) ?? once)) return void (value = once)
      // It counts or toggles, and the answer may have it already. So its fields stay as they show.
      if (isData(state.confirmed)) value = keepFields(value, state.confirmed, value, once)
      request.isInDoubt = true
    })
  }
  takeWhole(state, shared(state, value), stamp)
}

/** A row or a `fill` changes only the fields that it has. */
function takePart(state: State, part: unknown, stamp: Stamp): void {
  const { request, confirmed, cache } = state
  const { definition, registry } = cache.store
  const isWhole = !hasFields(part) || definition.loader?.hasWholeRows
  const given = cache.details?.join(confirmed, part, 'fill') ?? part
  const value = shared(state, isWhole ? given : withPart(confirmed, given))
  if (stamp.order < state.editedAt && !isEqual(confirmed, value)) {
    // It was read before an edit, or after it.
    state.outdatedAt = tick()
  }
  else if (!isWhole && request?.isSent) {
    // The id's own load goes on, and brings the other fields.
    ;(request.laterChanges ??= []).push([
      old => withPart(old, cache.details?.join(old, part, 'fill') ?? part),
      stamp.order,
    ])
    state.confirmed = value
    state.stamp = stamp
  }
  else if (!isWhole && lacksFields(given, confirmed)) {
    state.confirmed = value
    state.stamp = stamp
    // The other fields were left out, or have been removed. A server has loaded them only a moment ago.
    if (stamp.isCompleting || (!IS_CLIENT && registry.server)) return
    state.isIncomplete = true
    if (!request) state.outdatedAt = tick()
  }
  else {
    takeWhole(state, value, stamp)
  }
}

function takePatch(state: State, [update, value]: Causes['patch'], stamp: Stamp): void {
  const { request } = state
  state.editedAt = stamp.order
  if (request) (request.laterChanges ??= []).push([update, stamp.order])
  if (value === undefined) return
  // For an id that has never had data, the updater's result is the whole record, and needs no load.
  if (!request && state.confirmed === undefined && state.outdatedAt <= state.slot.store.clearedAt) {
    state.checkedAt = (state.stamp = stamp).order
  }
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
  // A load under way may lack this change.
  state.request = undefined
  if (!isData(state.confirmed)) state.checkedAt = stamp.order
  confirm(state, value)
  if (!isUnconfirmed && isNewer) state.stamp = stamp
}

function applyCause(state: State, cause: Cause, value: unknown, stamp: Stamp): void {
  // An older value never replaces a newer one.
  const isOlder = stamp?.order < state.stamp.order
  switch (cause) {
    case 'interrupt':
      state.interruptions++
      if (!value) state.outdatedAt = tick()
      // falls through
    case 'start':
      state.request = value as PendingLoad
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
    case 'load':
      takeLoad(state, value, stamp)
      break
    case 'failure':
      state.request = undefined
      state.failure = value as Failure
      state.outcome = 'error'
      state.checkedAt = Math.max(state.checkedAt, stamp.order)
      if (state.mayBeDeleted && isNotFound(state.failure.reason)) confirm(state, new Deletion(state.failure.error))
      break
    case 'fill':
      if (!isOlder) takePart(state, value, stamp)
      break
    case 'payload':
    case 'setData':
    case 'seed':
      if (!isOlder) takeWhole(state, state.cache.details?.join(state.confirmed, value, cause) ?? value, stamp)
      break
    case 'patch':
      takePatch(state, value as Causes['patch'], stamp)
      break
    case 'rename':
      // A push or a page may have brought the new id first.
      takeWhole(state, isOlder ? withPart(value, state.confirmed) : value, stamp)
      state.request = undefined
      state.cache.changes.noteEdit(state.slot.key, state.editedAt = tick())
      break
    case 'writeStart':
      state.writes = withWrite(state.writes, value as UnsavedWrite)
      break
    case 'writeEnd':
      endWrite(state, value as WriteOutcome, stamp)
      break
    case 'assign': {
      const { data, error, status } = { ...state, data: state.confirmed, status: state.outcome, ...value as object }
      state.confirmed = data
      state.outcome = status
      if (error !== state.error) state.failure = error && { reason: error, error }
    }
  }
}

function withWrite(writes: readonly UnsavedWrite[], write: UnsavedWrite): UnsavedWrite[] {
  const isNewest = !writes.length || writes.at(-1)!.order < write.order
  return isNewest ? [...writes, write] : [...new Set([...writes, write])].sort((a, b) => a.order - b.order)
}

/** Works out `data` and `deletion`. It runs no more writes than it must, as an id can have thousands. */
function replayWrites(state: State, { cause, value: given, writes: earlier, data, deletion }: Change): void {
  let { confirmed: value, writes } = state
  const outcome = cause === 'writeEnd' ? given as WriteOutcome : undefined
  if (outcome?.isAsShown && outcome.value === value && writes.length) return
  if (cause === 'writeStart' && writes.at(-1) === given && earlier.at(-1) !== given && !writes.at(-1)!.sentAt) {
    value = deletion ?? data
    writes = [given as UnsavedWrite]
  }
  // The server gets the others after the one that it has.
  for (const write of writes) if (write.sentAt) value = write.applyTo(value, state)
  for (const write of writes) if (!write.sentAt) value = write.applyTo(value, state)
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
  const isNews = change.confirmed !== undefined && ['load', 'failure', 'fill', 'patch'].includes(cause)
  if (cause === 'setData' || isNews) changes.noteEdit(key, stamp!.order)
  if (deletions.size && !isDeletion(confirmed)) deletions.delete(key)
  if (isDeletion(confirmed) && cause !== 'assign' && cause !== 'seed') deletions.set(key, [confirmed, now()])
  if (deletions.size > MOST_DELETIONS) deletions.delete(deletions.keys().next().value)
}

/** Lets those who wait for the state look at it again. */
export function wake(state: LoadState): void {
  state.waiter?.[1]()
  state.waiter = undefined
}

/** Changes a state, and then tells those who wait for it, the store's features, and its readers. */
export function change<C extends Cause>(state: LoadState, cause: C, value?: Causes[C], stamp?: Stamp): void {
  const next: State = state
  const { cache, data, deletion, error, status, confirmed, request, writes } = next
  const before: Change = { cause, value, stamp, data, deletion, confirmed, request, writes }
  applyCause(next, cause, value, stamp!)

  const isReplaced = next.confirmed !== confirmed
  const haveWritesChanged = next.writes !== writes
  if (isReplaced || haveWritesChanged) replayWrites(next, before)
  if (isReplaced) remember(next, before)
  next.status = statusNow(next)
  next.error = (next.deletion ?? next.failure)?.error
  if (!next.request && !isStale(next)) next.interruptions = 0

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
