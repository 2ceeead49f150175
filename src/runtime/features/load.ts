import { shallowRef, triggerRef } from 'vue'
import type { EffectScope, Ref } from 'vue'
import { runUnowned } from '../core/context'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import type { Slot } from '../core/model'
import { attempt } from '../core/signals'
import { guard } from '../core/store'
import { isObserved, isRenderingTemplate, ListeningRef, untracked } from '../core/vue-internals'
import type { EntryData, LoadContext, LoadError, LoadStatus } from '../types'
import type { LoadKey } from './hydration'

export type Handler = (context: LoadContext) => unknown

/** One call of a handler. */
export interface Run {
  load: Load
  context: LoadContext
  isAborted: boolean
  controller?: AbortController
  /** For a batch, which needs no `AbortSignal` for each id. */
  onAbort?: () => void
}

const RUN = Symbol()

/** Most handlers never read the signal, and one costs more than the rest of a load. It is an own property, so that a spread has it. */
const lazySignal: PropertyDescriptor = {
  enumerable: true,
  get(this: { [RUN]: Run }) {
    const run = this[RUN]
    run.controller ??= new AbortController()
    if (run.isAborted) run.controller.abort()
    return run.controller.signal
  },
}

function createRun(load: Load): Run {
  const run: Run = { load, context: {} as LoadContext, isAborted: false, controller: undefined, onAbort: undefined }
  Object.defineProperty(run.context, RUN, { value: run })
  Object.defineProperty(run.context, 'signal', lazySignal)
  return run
}

function abortRun(run: Run | undefined): void {
  if (!run) return
  run.isAborted = true
  run.controller?.abort()
  run.onAbort?.()
}

// The run whose handler is on the stack. It is put back before any other code runs.
let calling: Run | undefined

/** The run whose handler is calling, up to its first `await`. */
export function callingRun(): Run | undefined {
  return calling
}

/**
 * The data of one `useEntryData` call, or of a data store's entry. Only its newest run, or a value that was put in
 * since, can change it.
 */
export class Load {
  // `declare`, because a compiled class field costs a call of `defineProperty`.
  declare readonly slot: Slot
  declare readonly key: LoadKey
  /** An idle entry has none. */
  declare readonly handler: Handler | undefined
  declare readonly data: Ref<unknown>
  declare readonly status: Ref<LoadStatus>
  declare readonly error: Ref<LoadError | undefined>
  /** What the creator gets. */
  declare readonly members: EntryData<unknown>

  /** Resolves when the load is no longer pending. */
  declare done?: Promise<void>
  /** What the handler threw, if the last run failed. `error` may hide a part of it. */
  declare failure?: { reason: unknown }
  /** It loads at its next read. */
  declare isStale?: boolean
  /** On the server: a template showed it while it was pending. */
  declare wasShownEarly?: boolean
  /** On the server: somebody has waited for it since. */
  declare wasAwaited?: boolean

  declare private readonly scope: EffectScope
  declare private run?: Run
  declare private finish?: () => void
  /** While answers are held back: what to do when they are let through. */
  declare private heldBack?: () => void

  constructor(slot: Slot, key: LoadKey, handler: Handler | undefined) {
    this.slot = slot
    this.scope = slot.scope!
    this.key = key
    this.handler = handler
    this.data = shallowRef()
    this.status = shallowRef(handler ? 'pending' : 'idle')
    this.error = shallowRef()
    this.members = {
      data: new ListeningRef(this.data, this) as unknown as Ref<unknown>,
      status: new ListeningRef(this.status, this) as unknown as Ref<LoadStatus>,
      error: new ListeningRef(this.error, this) as unknown as Ref<LoadError | undefined>,
      refresh: async () => {
        guard(slot.store)
        await this.refresh()
      },
    }
  }

  /** For a load that nobody watches. The triggers make computeds that have read it read it again. */
  markStale(): void {
    this.isStale = true
    for (const ref of [this.data, this.status, this.error]) triggerRef(ref)
  }

  startIfStale(): void {
    if (this.isStale) this.refresh()
  }

  noteRead(): void {
    this.startIfStale()
    if (!import.meta.client && this.run && this.slot.store.registry.server && isRenderingTemplate()) {
      this.wasShownEarly = true
      this.wasAwaited = false
      if (DEV) warnOnce('still-loading', this.slot.store, encodeId(this.slot.id))
    }
  }

  /** Whether somebody would notice a change now. */
  get isWatched(): boolean {
    return !!this.run || [this.data, this.status, this.error].some(isObserved)
  }

  /** Calls the handler, in place of the run under way. Whoever waited for that one now waits for this. */
  refresh(handler: Handler | undefined = this.handler): Promise<void> | undefined {
    const { slot } = this
    this.isStale = false
    if (!handler || !this.scope.active) return

    const previous = this.run
    const run = this.run = createRun(this)
    const done = this.done ??= new Promise(resolve => this.finish = resolve)
    abortRun(previous)
    attempt(() => this.status.value = 'pending')
    // An abort listener or a sync watcher may have replaced it already.
    if (this.run !== run) return done

    const outer = calling
    calling = run
    let answer: unknown
    try {
      answer = untracked(() => runUnowned(slot.store.registry, () => handler(run.context)))
    }
    catch (reason) {
      answer = Promise.reject(reason)
    }
    calling = outer
    Promise.resolve(answer).then(
      value => this.receive(run, () => this.succeed(value)),
      reason => this.receive(run, () => this.fail(reason)),
    )
    return done
  }

  /** Takes a value in place of any answer that is still to come. */
  put(value: unknown): void {
    this.isStale = false
    this.abort()
    this.succeed(value)
  }

  /** Fails in place of any answer that is still to come. */
  reject(reason: unknown, error?: LoadError): void {
    this.isStale = false
    this.abort()
    this.fail(reason, error)
  }

  /** Gives up the run under way, and lets those who wait go on. */
  end(): void {
    if (!this.run) return
    this.failure = undefined
    this.abort()
    this.settle('idle')
  }

  /** Keeps answers from showing until `letThrough`. With `answer`, the load is pending with no request. */
  holdBack(answer?: () => void): void {
    if (answer) this.refresh(() => new Promise(() => {}))
    this.heldBack = () => {}
    if (answer) this.receive(this.run!, answer)
  }

  get isHeldBack(): boolean {
    return !!this.heldBack
  }

  letThrough(): void {
    const { heldBack } = this
    this.heldBack = undefined
    heldBack?.()
  }

  private abort(): void {
    const { run } = this
    this.run = undefined
    abortRun(run)
  }

  private receive(run: Run, apply: () => void): void {
    if (this.run !== run) return
    if (this.heldBack) {
      this.heldBack = () => this.receive(run, apply)
      return
    }
    this.run = undefined
    apply()
  }

  private succeed(value: unknown): void {
    this.failure = undefined
    attempt(() => this.data.value = value)
    attempt(() => this.error.value = undefined)
    this.settle('success')
  }

  private fail(reason: unknown, error: LoadError = this.slot.store.registry.publicError?.(reason) ?? reason as Error): void {
    this.failure = { reason }
    attempt(() => this.error.value = error)
    this.settle('error')
  }

  private settle(status: LoadStatus): void {
    // A sync watcher of the data has started the next run.
    if (this.run) return
    const { finish } = this
    this.done = this.finish = undefined
    finish?.()
    attempt(() => this.status.value = status)
  }
}
