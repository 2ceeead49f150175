// A write, over one id or many. It shows at once, and is sent when it is the oldest at each of its ids. All ids have
// their writes in one order, so two writes never wait for each other.
import { shallowReactive } from 'vue'
import { nextChange, statesOf } from '../cache/cache'
import { change } from '../cache/change'
import { reportFailure, toFailure } from '../cache/errors'
import { isEqual } from '../cache/fields'
import { isDeletion, isMissing } from '../cache/state'
import type { LoadState, Stamp, UnsavedWrite, Update } from '../cache/state'
import { tick } from '../core/clock'
import { createError, DEV } from '../core/diagnostics'
import { isNotFound, statusOf } from '../core/http-status'
import { copyId, encodeId, isObject, keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import { releaseSlot, slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { callLoader } from '../loads/own-state'
import { DataRequest, send } from '../loads/request'
import { reloadIfShown } from '../loads/start'
import type { LoadContext } from '../types'
import type { StoreWrite } from '../write-types'
import { outcomeOfAnswer } from './answers'
import type { AnswerOptions, Outcome } from './answers'
import { moveRecord } from './identity'
import { hold, isPointless, replay } from './layer'
import type { Layer } from './layer'
import { noteUnsaved } from './unsaved'

export interface WriteOptions extends AnswerOptions {
  request: (context: LoadContext) => unknown
  optimistic?: Update
  keepOnError?: boolean
  /** Its request gets `ids`, and answers with several records. */
  isMany?: boolean
  /** For an insert: the slot of its list, and the end that the row is added at. */
  list?: Slot
  at?: 'start' | 'end'
  /** The pending writes that are sent one after another, whatever their ids. It joins them while it is pending. */
  line?: Set<Write>
  /** Called in the step in which it has ended or is kept, before an id changes and before the next write is sent. */
  onEnd?: (outcome: Outcome) => void
  /** Called when its request ends after the write was cancelled. */
  onLateEnd?: () => void
}

export const queueOf = (state: LoadState): readonly Write[] => state.writes as Write[]

/** The write that the server is working on for this id, or else the one whose turn it is. */
const nextWrite = (state: LoadState): Write | undefined =>
  queueOf(state).find(write => write.sentAt) ?? queueOf(state).find(write => !write.isKept || write.options.creates)

/** Whether the server has given the record no id, and no create is left that could bring one. */
const hasNoId = (state: LoadState): boolean => !state.handler && !queueOf(state).some(write => write.options.creates)

/** A write takes the place of a load, but not again and again: after two such times the load goes first. */
const mustLoadFirst = (state: LoadState): boolean => !!state.request?.isSent && state.interruptions > 1

export class Write implements UnsavedWrite {
  declare readonly order: number
  declare readonly store: Store
  declare readonly options: WriteOptions
  /** What it shows for each of its ids. */
  declare layers: Map<LoadState, Layer>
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

  /** Each state comes with the record or the `Deletion` that the write shows for it, if it has no `optimistic`. */
  constructor(store: Store, targets: [LoadState, unknown][], options: WriteOptions) {
    Object.assign(this, {
      order: tick(),
      store,
      layers: new Map(targets.map(([state, value]) => [state, { value, optimistic: options.optimistic }])),
      options,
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
    return [...this.layers.keys()]
  }

  get deletes(): boolean {
    return isDeletion(this.layers.values().next().value!.value)
  }

  /** The value as it shows until this write has ended. An `optimistic` that throws fails this write alone. */
  applyTo(old: unknown, state: LoadState): unknown {
    if (this.isBroken) return old
    try {
      return (this.request ? hold : replay)(this.layers.get(state)!, old)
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
    this.show({ status: 'pending', error: undefined })
    this.options.line?.add(this)
    noteUnsaved(this.store.registry, this, true)
    for (const state of this.states) this.enter(state)
    this.advance()
    return promise
  }

  moveTo(from: LoadState, to: LoadState): void {
    this.layers = new Map([...this.layers].map(([state, layer]) => [state === from ? to : state, layer]))
    this.enter(to)
    this.show({})
  }

  /** Takes one id out of a write that has not been sent. With its last id, the write is given up. */
  drop(state: LoadState): void {
    if (this.layers.size === 1) return this.cancel()
    this.layers.delete(state)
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
    if (state.request && !isMissing(state) && !mustLoadFirst(state)) change(state, 'interrupt')
  }

  /** Sends it, if its turn has come at each id. */
  private advance(): void {
    const { states, store, options } = this
    // In the middle of a clear, some of the writes before it are gone already.
    if (this.request || this.isKept || this.order < store.clearedAt) return
    if (!options.creates && states.some(hasNoId)) return this.cancel()
    if (states.some(state => nextWrite(state) !== this)) return
    if (options.line && options.line.values().next().value !== this) return
    const loading = states.find(state => !isMissing(state) && mustLoadFirst(state))
    if (loading) return void nextChange(loading).then(() => this.advance())
    // What it makes of the confirmed value is what it holds from now on.
    for (const state of states) this.applyTo(state.confirmed, state)
    if (this.isBroken) return this.end(() => ({}))

    const request = this.request = new DataRequest(store.registry, 'write', states[0])
    const ids = states.map(({ slot }) => copyId(slot.id))
    for (const state of states) this.passKeptWrites(state)
    send(request, context => options.request(context), options.isMany ? { ids } : { id: ids[0] }).then(
      answer => this.request === request ? this.succeed(answer) : this.endLate(),
      async (reason) => {
        const isDeleted = this.deletes && isNotFound(reason) && await this.isRecordGone(reason)
        if (this.request !== request) this.endLate()
        else if (isDeleted) this.succeed(undefined)
        else this.refuse(reason)
      },
    )
  }

  private earlierWrites(state: LoadState): Write[] {
    const queue = queueOf(state)
    return queue.slice(0, Math.max(queue.indexOf(this), 0))
  }

  /** The writes before it have failed and are kept. The server would get them after this one. */
  private passKeptWrites(state: LoadState): void {
    const earlier = this.earlierWrites(state).map(write => write.layers.get(state)!)
    for (const layer of earlier) layer.overriddenBy = isPointless(layer, this.layers.get(state)!) ? this : undefined
    if (earlier.length) change(state, 'writeStart', this)
  }

  /** A 404 for a delete may come from a wrong route, so the loader is asked. Among many ids, it may be about one. */
  private async isRecordGone(reason: unknown): Promise<boolean> {
    if (this.layers.size > 1 || !this.request) return false
    return statusOf(reason) === 410 || send(new DataRequest(this.store.registry, 'refresh', this.states[0]), callLoader)
      .then(record => record === null || record === undefined, isNotFound)
  }

  /** The answer for each id. Records that it did not ask for are taken as a `fill` is. */
  private splitAnswer(answer: unknown): (state: LoadState) => unknown {
    const { store, states, options: { isMany, merge, idOf } } = this
    if (!isMany || merge) return () => answer
    const pairs = answer instanceof Map
      ? [...answer]
      : (Array.isArray(answer) ? answer : []).filter(record => isObject(record) && idOf(record) !== undefined)
          .map(record => [idOf.require(record, states[0]!.slot.id), record])
    const records = new Map(pairs.map(([id, record]) => [keyOf(id), record]))
    const own = new Set(states.map(({ slot }) => slot.key))
    for (const [id, record] of pairs) {
      if (!own.has(keyOf(id)) && isObject(record)) store.definition.fill!(store, id, record, this.sentAt!)
    }
    return state => records.get(state.slot.key)
  }

  private succeed(answer: unknown): void {
    const { options, deletes } = this
    let answerFor: ((state: LoadState) => unknown) | undefined
    let fault: unknown
    for (const state of this.states) {
      for (const kept of this.earlierWrites(state)) if (kept.layers.get(state)?.overriddenBy === this) kept.drop(state)
    }

    this.end((state) => {
      const shown = this.applyTo(state.confirmed, state)
      if (deletes) return { value: shown }
      try {
        answerFor ??= this.splitAnswer(answer)
        const outcome = outcomeOfAnswer(state, answerFor(state), [this.layers.get(state)!.last![0], shown], options)
        return { ...outcome, isAsShown: isEqual(shown, outcome.value) }
      }
      catch (error) {
        // It is saved all the same.
        fault ??= error
        return { value: shown, isUnconfirmed: true, mayBeDeleted: options.mayChangeId }
      }
    })
    if (fault) this.fail(fault)
    else this.resolve(answer)
  }

  private refuse(reason: unknown): void {
    const { deletes, store: { registry } } = this
    const status = statusOf(reason) ?? 0
    const isGone = isNotFound(reason)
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
    const { sentAt, isKept, options: { line } } = this
    const outcomes = this.states.filter(state => state.writes.includes(this))
      .map(state => [state, outcomeOf(state)] as const)
    this.request = undefined
    this.isOver = !isKept
    line?.delete(this)
    for (const [state, outcome] of outcomes) change(state, 'writeEnd', { ...outcome, write: this }, sentAt)
    if (!isKept) noteUnsaved(this.store.registry, this, false)

    const next = outcomes.map(([state, outcome]) => {
      this.options.onEnd?.(outcome)
      const isMoved = outcome.newId !== undefined && state.slot.phase !== 'ended'
      const target = isMoved ? moveRecord(state, outcome.newId, sentAt!) : state
      if (!isKept) releaseSlot(state.slot)
      reloadIfShown(target)
      return nextWrite(target)
    })
    for (const write of new Set([...next, line?.values().next().value])) write?.advance()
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
}
