// The pending writes of an id. They show at once, and their requests go one at a time, in order.
import { createError, DEV } from '../core/diagnostics'
import { copyId, encodeId } from '../core/ids'
import { IS_CLIENT } from '../core/side'
import { releaseSlot, slotFor } from '../core/slot'
import type { LoadContext } from '../types'
import { statesOf } from './cache'
import { change } from './change'
import { reportFailure, statusOf, toFailure } from './errors'
import { reloadIfShown } from './loading'
import { DataRequest, send } from './request'
import { Deletion } from './state'
import type { LoadState } from './state'

export interface WriteOptions {
  /** Without one, the write only keeps reads away until `end` is called. */
  request?: (context: LoadContext) => unknown
  optimistic?: (old: unknown) => unknown
  /** In place of `optimistic`: a new record or a `Deletion`. It shows whether or not the id has data. */
  value?: unknown
  /** Called in the step in which the write has ended, before the id's next write is sent. */
  onEnd?: (write: Write) => void
  /** Called when its request ends after the write was cancelled. */
  onLateEnd?: () => void
}

export class Write {
  declare readonly options: WriteOptions
  declare state: LoadState
  /** Set once it is sent. */
  declare request?: DataRequest
  /** Set when it has ended: the new confirmed value, if there is one. */
  declare answer?: unknown
  /** Set when it has ended: the server may have changed, and has not said how. */
  declare isUnconfirmed?: boolean
  declare hasFailed?: boolean

  declare private readonly promise: Promise<unknown>
  declare private resolve: (answer: unknown) => void
  declare private reject: (reason: unknown) => void
  /** Its own listener, so that each write can add and remove one. */
  declare private readonly onClose: (event: Event) => void

  constructor(options: WriteOptions) {
    this.options = options
    this.onClose = event => event.preventDefault()
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve
      this.reject = reject
    })
  }

  get deletes(): boolean {
    return this.options.value instanceof Deletion
  }

  /** The value as it shows while this write is pending. An `optimistic` that throws fails this write alone. */
  applyTo(old: unknown): unknown {
    const { optimistic, value = old } = this.options
    if (!optimistic || old === undefined || old instanceof Deletion || this.hasFailed) return value
    try {
      const next = optimistic(old)
      return next === undefined ? old : next
    }
    catch (reason) {
      this.fail(reason)
      return old
    }
  }

  /** Puts the write at the end of the state's queue. Returns the promise of its answer. */
  addTo(state: LoadState): Promise<unknown> {
    this.state = state
    state.slot.holds++
    change(state, 'writeStart', this)
    sendNext(state)
    if (this.options.request && !this.request && state.writes.includes(this)) this.guardPage('addEventListener')
    return this.promise
  }

  /** Takes the write out of its queue. */
  end(): void {
    const { state } = this
    if (!state.writes.includes(this)) return
    this.guardPage('removeEventListener')
    change(state, 'writeEnd', this)
    this.options.onEnd?.(this)
    releaseSlot(state.slot)
    reloadIfShown(state)
  }

  /** Its entry has been removed or cleared, or the row that it was for could not be created. */
  cancel(): void {
    const { slot } = this.state
    this.guardPage('removeEventListener')
    this.request?.abort()
    this.hasFailed = true
    this.options.onEnd?.(this)
    if (!this.options.request) return
    const error = createError('write-cancelled', slot.store.definition, DEV ? encodeId(slot.id) : undefined)
    this.reject(Object.assign(error, { name: 'AbortError' }))
  }

  /**
   * After a clear, the answer goes nowhere. But the id may be on screen again, loaded before the server had this write.
   * So that data is out of date.
   */
  endLate(): void {
    const { cache, slot: { store, id, key } } = this.state
    this.isUnconfirmed = true
    cache.changes.noteEdit(key)
    for (const state of statesOf(slotFor(store, id))) {
      change(state, 'writeEnd', this)
      reloadIfShown(state)
    }
    this.options.onLateEnd?.()
  }

  send(): void {
    const { slot } = this.state
    const request = this.request = new DataRequest(slot.store.registry, 'write', this.state)
    this.guardPage('removeEventListener')
    send(request, context => this.options.request!(context), { id: copyId(slot.id) })
      .then(answer => this.receive(() => this.succeed(answer)), reason => this.receive(() => this.refuse(reason)))
  }

  private receive(takeOutcome: () => void): void {
    const { state } = this
    if (!state.writes.includes(this)) return this.endLate()
    takeOutcome()
    this.end()
    sendNext(state)
  }

  private succeed(answer: unknown): void {
    const isKnown = answer !== undefined && !this.deletes
    this.answer = isKnown ? answer : this.applyTo(this.state.confirmed)
    this.isUnconfirmed = !isKnown && !this.deletes
    this.resolve(answer)
  }

  private refuse(reason: unknown): void {
    const status = statusOf(reason) ?? 0
    this.isUnconfirmed = status < 400 || status >= 500
    this.fail(reason)
  }

  private fail(reason: unknown): void {
    const { slot } = this.state
    this.hasFailed = true
    // Later, since the app may answer by clearing the stores.
    queueMicrotask(() => reportFailure(slot, toFailure(slot, reason), 'write'))
    this.reject(reason)
  }

  /** An unsent write would be lost with the page. */
  private guardPage(method: 'addEventListener' | 'removeEventListener'): void {
    if (IS_CLIENT || !this.state.slot.store.registry.server) globalThis[method]?.('beforeunload', this.onClose)
  }
}

/** Sends the state's oldest write, if it has not been sent. */
function sendNext(state: LoadState): void {
  while (state.writes[0]?.hasFailed && !state.writes[0].request) state.writes[0].end()
  const [next] = state.writes
  if (next?.options.request && !next.request) next.send()
}
