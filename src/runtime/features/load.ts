import type { EffectScope } from 'vue'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId } from '../core/ids'
import type { Slot } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { attempt } from '../core/signals'
import { guard } from '../core/store'
import { isObserved, isRenderingTemplate, ListeningRef } from '../core/vue-internals'
import type { EntryData, LoadError, LoadStatus } from '../types'
import type { LoadKey } from './hydration'
import { callHandler, Run } from './load-run'
import type { Handler } from './load-run'

function assign<T>(ref: ListeningRef<T>, value: T): void {
  ref.value = value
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
  declare readonly data: ListeningRef<unknown>
  declare readonly status: ListeningRef<LoadStatus>
  declare readonly error: ListeningRef<LoadError | undefined>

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
    this.data = new ListeningRef<unknown>(undefined, this)
    this.status = new ListeningRef<LoadStatus>(handler ? 'pending' : 'idle', this)
    this.error = new ListeningRef<LoadError | undefined>(undefined, this)
  }

  /** What a creator gets. */
  toMembers(): EntryData<unknown> {
    const { data, status, error } = this
    const refresh = async (): Promise<void> => {
      guard(this.slot.store)
      await this.refresh()
    }
    return { data, status, error, refresh } as unknown as EntryData<unknown>
  }

  /** For a load that nobody watches. The triggers make computeds that have read it read it again. */
  markStale(): void {
    this.isStale = true
    for (const ref of [this.data, this.status, this.error]) ref.trigger()
  }

  startIfStale(): void {
    if (this.isStale) this.refresh()
  }

  noteRead(): void {
    this.startIfStale()
    if (!IS_CLIENT && this.run && this.slot.store.registry.server && isRenderingTemplate()) {
      this.wasShownEarly = true
      this.wasAwaited = false
      if (DEV) warnOnce('still-loading', this.slot.store, encodeId(this.slot.id))
    }
  }

  /** Whether the last run failed, and no new one is under way. */
  get canRetry(): boolean {
    return !!this.failure && !this.done
  }

  /** Whether somebody would notice a change now. */
  get isWatched(): boolean {
    return !!this.run || [this.data, this.status, this.error].some(isObserved)
  }

  /** Calls the handler, in place of the run under way. Whoever waited for that one now waits for this. */
  refresh(handler: Handler | undefined = this.handler): Promise<void> | undefined {
    this.isStale = false
    if (!handler || !this.scope.active) return

    const previous = this.run
    const run = this.run = new Run(this)
    const done = this.done ??= new Promise(resolve => this.finish = resolve)
    previous?.abort()
    attempt(assign, this.status, 'pending')
    // An abort listener or a sync watcher may have replaced it already.
    if (this.run !== run) return done

    callHandler(run, handler).then(value => this.receive(run, this.succeed, value), reason => this.receive(run, this.fail, reason))
    return done
  }

  /** Takes a value in place of any answer that is still to come. */
  put(value: unknown): void {
    this.abort()
    this.succeed(value)
  }

  /** Fails in place of any answer that is still to come. */
  reject(reason: unknown, error?: LoadError): void {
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
    this.isStale = false
    this.run = undefined
    run?.abort()
  }

  private receive(run: Run, apply: (this: Load, outcome: unknown) => void, outcome?: unknown): void {
    if (this.run !== run) return
    if (this.heldBack) {
      this.heldBack = () => this.receive(run, apply, outcome)
      return
    }
    this.run = undefined
    apply.call(this, outcome)
  }

  private succeed(value: unknown): void {
    this.failure = undefined
    attempt(assign, this.data, value)
    attempt(assign, this.error, undefined)
    this.settle('success')
  }

  private fail(
    reason: unknown,
    error: LoadError = this.slot.store.registry.publicError?.(reason, this.slot.store.definition) ?? reason as Error,
  ): void {
    this.failure = { reason }
    attempt(assign, this.error, error)
    this.settle('error')
  }

  private settle(status: LoadStatus): void {
    // A sync watcher of the data has started the next run.
    if (this.run) return
    const { finish } = this
    this.done = this.finish = undefined
    finish?.()
    attempt(assign, this.status, status)
  }
}
