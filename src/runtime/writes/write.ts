// A write, over one id or many. It shows at once, and is sent when it is the oldest at each of its ids. All ids have
// their writes in one order, so two writes never wait for each other.
import { shallowReactive } from 'vue'
import { nextChange, statesOf } from '../cache/cache'
import { change } from '../cache/change'
import type { WriteOutcome } from '../cache/change'
import { reportFailure, toFailure } from '../cache/errors'
import { isData, isDeletion } from '../cache/state'
import type { LoadState, Stamp, UnsavedWrite, Update } from '../cache/state'
import { tick } from '../core/clock'
import { createError, DEV, warnOnce } from '../core/diagnostics'
import { statusOf } from '../core/http-status'
import { copyId, encodeId, keyOf } from '../core/ids'
import type { Registry, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import { releaseSlot, slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { DataRequest, send } from '../loads/request'
import { reloadIfShown } from '../loads/start'
import type { LoadContext } from '../types'
import type { StoreWrite } from '../write-types'
import { idOfAnswer, recordsByKey } from './answers'
import { moveRecord } from './identity'

export interface WriteOptions {
  request: (context: LoadContext) => unknown
  optimistic?: Update
  merge?: (record: unknown, answer: unknown) => unknown
  mayChangeId?: boolean
  keepOnError?: boolean
  /** Its request gets `ids`, and answers with several records. */
  isMany?: boolean
  /** The field that holds a record's id, if that is not the store's. */
  key?: string
  /** The server does not have the record yet, so the id's later writes wait for this one even when it is kept. */
  creates?: boolean
  /** Called in the step in which it has ended or is kept, before an id changes and before the next write is sent. */
  onEnd?: (outcome: Outcome) => void
  /** Called when its request ends after the write was cancelled. */
  onLateEnd?: () => void
}

export interface Outcome extends Omit<WriteOutcome, 'write'> {
  newId?: unknown
}

declare module '../core/model' {
  interface Registry {
    /** The pending and the kept writes of every store, oldest first. Reactive. */
    writes?: Set<Write>
  }
}

declare module '../loads/request' {
  interface RequestCauses {
    write: true
  }
}

export const writesOf = (registry: Registry): Set<Write> => registry.writes ??= shallowReactive(new Set())

export const queueOf = (state: LoadState): readonly Write[] => state.writes as Write[]

/** The write that the server is working on for this id, or else the one whose turn it is. */
const nextWrite = (state: LoadState): Write | undefined =>
  queueOf(state).find(write => write.sentAt) ?? queueOf(state).find(write => !write.isKept || write.options.creates)

/** A write takes the place of a load, but not again and again: after two such times the load goes first. */
const mustLoadFirst = (state: LoadState): boolean => !!state.request?.isSent && state.interruptions > 1

export class Write implements UnsavedWrite {
  declare readonly order: number
  declare readonly store: Store
  declare readonly options: WriteOptions
  /** The states of its ids. One can have a value, a record or a `Deletion`, which shows whatever lies under it. */
  declare targets: Map<LoadState, unknown>
  /** What `writes()` gives for it. */
  declare readonly view: StoreWrite<unknown>
  /** The outcome of its latest try. */
  declare promise: Promise<unknown>
  declare resolve: (answer?: unknown) => void
  /** Set while the server may be working on it. */
  declare request?: DataRequest
  declare isKept: boolean
  /** Its `optimistic` has thrown. */
  declare private isBroken: boolean
  declare private isOver?: boolean
  declare private reject: (reason: unknown) => void
  /** Its own listener, so that each write can add and remove one. */
  declare private readonly onClose: (event: Event) => void

  constructor(store: Store, targets: Map<LoadState, unknown>, options: WriteOptions) {
    Object.assign(this, {
      order: tick(),
      store,
      targets,
      options,
      onClose: (event: Event) => event.preventDefault(),
      view: shallowReactive({
        retry: async () => {
          guard(store)
          await (this.isKept ? untracked(() => this.start()) : this.promise).catch(() => {})
        },
        discard: () => {
          guard(store)
          untracked(() => this.cancel())
        },
      }),
    })
  }

  get sentAt(): Stamp | undefined {
    return this.request?.stamp
  }

  get states(): LoadState[] {
    return [...this.targets.keys()]
  }

  get deletes(): boolean {
    return isDeletion(this.targets.values().next().value)
  }

  /** The value as it shows until this write has ended. An `optimistic` that throws fails this write alone. */
  applyTo(old: unknown, state: LoadState): unknown {
    const { optimistic } = this.options
    const value = this.targets.get(state)
    if (value !== undefined) return value
    if (!optimistic || !isData(old) || this.isBroken) return old
    try {
      const next = optimistic(old)
      return next === undefined ? old : next
    }
    catch (reason) {
      this.isBroken = true
      this.fail(reason)
      return old
    }
  }

  /** Puts it in the queue of each of its ids, or takes it up again after it was kept. */
  start(): Promise<unknown> {
    const promise = this.promise = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }))
    this.isKept = this.isBroken = false
    this.guardPage(true)
    this.show({ status: 'pending', error: undefined })
    attempt(() => writesOf(this.store.registry).add(this))
    for (const state of this.states) this.enter(state)
    this.advance()
    return promise
  }

  moveTo(from: LoadState, to: LoadState): void {
    this.targets = new Map([...this.targets].map(([state, value]) => [state === from ? to : state, value]))
    this.enter(to)
    this.show({})
  }

  /** Takes one of several ids out of a write that has not been sent. */
  drop(state: LoadState): void {
    this.targets.delete(state)
    change(state, 'writeEnd', { write: this })
    releaseSlot(state.slot)
    this.show({})
    this.advance()
  }

  /** Gives it up: it was discarded, one of its entries has ended, or the server has no id for its record. */
  cancel(): void {
    if (this.isOver) return
    const { request, store, view } = this
    const error = createError('write-cancelled', store.definition, DEV ? encodeId(view.ids) : undefined)
    this.reject(Object.assign(error, { name: 'AbortError' }))
    this.isKept = false
    this.end(() => ({}))
    request?.abort()
  }

  private show(fields: Partial<StoreWrite<unknown>>): void {
    attempt(() => Object.assign(this.view, { ids: this.states.map(({ slot }) => copyId(slot.id)) }, fields))
  }

  private enter(state: LoadState): void {
    // A sync watcher may have cancelled it.
    if (this.isOver) return
    if (!state.writes.includes(this)) state.slot.holds++
    change(state, 'writeStart', this)
    if (state.request && state.confirmed !== undefined && !mustLoadFirst(state)) change(state, 'interrupt')
  }

  /** Sends it, if its turn has come at each id. */
  private advance(): void {
    const { states, store, options } = this
    // In the middle of a clear, some of the writes before it are gone already.
    if (this.request || this.isKept || this.order < store.clearedAt) return
    if (states.some(state => nextWrite(state) !== this)) return
    if (this.isBroken) return this.end(() => ({}))
    if (!options.creates && states.some(state => !state.handler)) return this.cancel()
    const loading = states.find(state => state.confirmed !== undefined && mustLoadFirst(state))
    if (loading) return void nextChange(loading).then(() => this.advance())

    const request = this.request = new DataRequest(store.registry, 'write', states[0])
    const ids = states.map(({ slot }) => copyId(slot.id))
    this.guardPage(false)
    send(request, context => options.request(context), options.isMany ? { ids } : { id: ids[0] }).then(
      answer => this.request === request ? this.succeed(answer) : this.endLate(),
      reason => this.request === request ? this.refuse(reason) : this.endLate(),
    )
  }

  private succeed(answer: unknown): void {
    const { store, options, deletes } = this
    const { merge, key: field = store.definition.options.key ?? 'id' } = options
    const records = options.isMany && !merge && recordsByKey(answer, field)
    let fault: Error | undefined

    this.end((state) => {
      const { confirmed, slot } = state
      const changed = this.applyTo(confirmed, state)
      if (deletes) return { value: changed }
      const data = [confirmed, changed].find(isData) as Record<string, unknown> | undefined
      let record = records ? records.get(keyOf(data?.[field] ?? slot.id)) : answer
      try {
        if (merge) record = isData(changed) ? merge(changed, answer) : undefined
        const id = idOfAnswer(record, data, slot.id, field)
        if (id !== undefined && keyOf(id) === slot.key) return { value: record }
        if (id !== undefined && options.mayChangeId) return { value: record, newId: id }
        if (DEV && id !== undefined) warnOnce('other-record', store, encodeId(id))
      }
      catch (cause) {
        fault ??= Object.assign(createError('bad-merge', store.definition, DEV ? String(cause) : undefined), { cause })
      }
      return { value: changed, isUnconfirmed: true, mayBeDeleted: options.mayChangeId }
    })
    // An earlier change that was kept has no record left to show on.
    for (const kept of deletes ? this.states.flatMap(queueOf) : []) {
      const isEarlier = kept.isKept && kept.order < this.order
      if (isEarlier && kept.states.every(state => isDeletion(state.confirmed))) kept.cancel()
    }
    if (fault) this.fail(fault)
    else this.resolve(answer)
  }

  private refuse(reason: unknown): void {
    const { deletes, store: { registry } } = this
    const status = statusOf(reason) ?? 0
    const isGone = status === 404 || status === 410
    // Among many ids, it may be only one that is gone.
    if (deletes && isGone && this.targets.size === 1) return this.succeed(undefined)
    // The server may have saved it all the same, or says that our copy is out of date.
    const isUnconfirmed = status < 400 || status >= 500 || isGone || status === 409 || status === 412
    // On a server nobody could try again, and the page would carry the change as saved.
    const isKept = this.isKept = !!this.options.keepOnError && !this.isBroken && (IS_CLIENT || !registry.server)
    this.fail(reason)
    const mayBeDeleted = isGone || ((deletes || this.options.mayChangeId) && isUnconfirmed)
    this.end(() => ({ isUnconfirmed, mayBeDeleted }))
    if (isKept && this.isKept) this.show({ status: 'error', error: toFailure(this.states[0]!.slot, reason).error })
  }

  private fail(reason: unknown): void {
    const { slot } = this.states[0]!
    const ids = this.options.isMany && { ids: this.view.ids }
    // Later, since the app may answer by clearing the stores.
    queueMicrotask(() => reportFailure(slot, { ...toFailure(slot, reason), ...ids }, 'write'))
    this.reject(reason)
  }

  /** Ends this try at each id, and lets the next writes go. Unless it is kept, it leaves the queues. */
  private end(outcomeOf: (state: LoadState) => Outcome): void {
    const { sentAt, isKept } = this
    const outcomes = this.states.filter(state => state.writes.includes(this))
      .map(state => [state, outcomeOf(state)] as const)
    this.request = undefined
    this.isOver = !isKept
    this.guardPage(isKept)
    for (const [state, outcome] of outcomes) change(state, 'writeEnd', { ...outcome, write: this }, sentAt)
    if (!isKept) attempt(() => writesOf(this.store.registry).delete(this))

    const next = outcomes.map(([state, outcome]) => {
      this.options.onEnd?.(outcome)
      const isMoved = outcome.newId !== undefined && state.slot.phase !== 'ended'
      const target = isMoved ? moveRecord(state, outcome.newId, sentAt!) : state
      if (!isKept) releaseSlot(state.slot)
      reloadIfShown(target)
      return nextWrite(target)
    })
    for (const write of new Set(next)) write?.advance()
  }

  /**
   * After a clear, the answer goes nowhere. But an id may be on screen again, loaded before the server had this write.
   * So that data is out of date.
   */
  private endLate(): void {
    for (const { cache, slot: { id, key } } of this.states) {
      cache.changes.noteEdit(key)
      for (const state of statesOf(slotFor(this.store, id))) {
        change(state, 'writeEnd', { write: this, isUnconfirmed: true, mayBeDeleted: this.deletes })
        reloadIfShown(state)
      }
    }
    this.options.onLateEnd?.()
  }

  /** A write that the server does not have would be lost with the page. */
  private guardPage(isOn: boolean): void {
    const method = isOn ? 'addEventListener' : 'removeEventListener'
    if (IS_CLIENT || !this.store.registry.server) globalThis[method]?.('beforeunload', this.onClose)
  }
}
