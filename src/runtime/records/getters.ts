// Runs a source or a `getRecord`, which may call composables. Each run has a scope for what they set up. That lives
// until the next run has set up its own, or until nobody reads the getter.
import { effectScope, isRef, nextTick, queuePostFlushCb, ReactiveEffect } from 'vue'
import type { EffectScope, Ref } from 'vue'
import { isRunningGetter, runUnowned } from '../core/context'
import { DEV, fail } from '../core/diagnostics'
import type { Registry, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { effectsOf, stopScope } from '../core/vue-internals'
import { forgetStateOf, ignoreWrites, joiningNuxtLoads, setScheduler } from './getter-internals'
import { holdWhileRead, passReadsOn } from './readers'

/** A getter that runs this often with no timer in between may be waking itself, and is watched from then on. */
const SUSPECT_RUNS = 20
const MOST_RUNS = 500

/** The getters that run one function: a source, or a `getRecord` for each id. */
export interface Siblings {
  registry: Registry
  /** The user's function. */
  code: unknown
  /** A source may return a ref, and its index stops it. */
  isSource?: boolean
  hasSetUp?: boolean
  isRunning?: boolean
}

export interface Getter {
  /** What the function returns now. It runs again only if something that it depends on has changed. */
  read: (isRetry?: boolean) => unknown
  hasChanged: () => boolean
  /** Ends what it has set up. The next read sets up again. */
  stop: () => void
}

/** The stores whose records are being looked for, innermost last. That is synchronous, so no request sees another's. */
export const looking: Store[] = []

/** `readers` is a ref that the getter's readers depend on. `onChange` must make them read again. */
export function createGetter(siblings: Siblings, fn: () => unknown, readers: Ref, onChange: () => void): Getter {
  const { registry, isSource } = siblings
  /** Notes what the function reads. A `getRecord` that sets nothing up leaves that to the computed that calls it. */
  let effect: ReactiveEffect | undefined
  let scope: EffectScope | undefined
  let outcome: { value: unknown } | undefined
  let wokenBy: 'app' | 'getter' | undefined
  let runs = 0
  let hasRunInThisTick = false

  function wake(): void {
    if (siblings.isRunning && !wokenBy) ignoreWrites(effect!)
    else wokenBy = isRunningGetter() ? 'getter' : 'app'
    onChange()
  }

  function stopEffect(): void {
    effect?.stop()
    effect = undefined
  }

  function expire(): void {
    stopEffect()
    onChange()
  }

  function stop(): void {
    stopEffect()
    if (scope) stopScope(scope)
    scope = outcome = undefined
  }

  /** A loop of the app that writes and reads in turn counts as one run. */
  function countRun(): void {
    if (hasRunInThisTick && wokenBy === 'app') return
    if (++runs === SUSPECT_RUNS) setTimeout(() => runs = 0)
    if (hasRunInThisTick || runs < SUSPECT_RUNS) return
    hasRunInThisTick = true
    queueMicrotask(() => hasRunInThisTick = false)
  }

  function run(): unknown {
    if (outcome) countRun()
    if (runs > MOST_RUNS) {
      stop()
      fail('restless-getter', looking.at(-1)?.definition, DEV ? String(siblings.code) : undefined)
    }
    const { isRunning } = siblings
    const previous = scope
    const call = (): unknown => runUnowned(registry, () => joiningNuxtLoads(registry, fn), left => scope = left)
    stopEffect()
    scope = outcome = wokenBy = undefined
    if (isSource || siblings.hasSetUp || runs >= SUSPECT_RUNS) {
      effect = effectScope(true).run(() => new ReactiveEffect(call))!
      setScheduler(effect, wake)
      passReadsOn(effect, readers)
    }
    siblings.isRunning = true
    try {
      const value = effect ? effect.run() : call()
      if (scope && effect && isRef(value)) forgetStateOf(value, effect, effectsOf(scope))
      outcome = { value }
      return value
    }
    finally {
      // Only now, so that what both runs hold, such as the data of a `useFetch`, is not dropped in between.
      if (previous) stopScope(previous)
      siblings.isRunning = isRunning
      if (effect) ignoreWrites(effect)
      if (scope) siblings.hasSetUp = true
      if ((scope || (effect && !isSource)) && (IS_CLIENT || !registry.server)) {
        holdWhileRead(registry, readers, { hasSetUp: !!scope, expire, stop })
      }
    }
  }

  /** A composable saves an edit in a watcher. Set up again before that, it would read the old value. */
  const isSaving = (): boolean => !!scope && effectsOf(scope).some(watcher => (watcher as ReactiveEffect).dirty)
  let hasWaited = false

  function runAfterFlush(): void {
    if (!outcome) return
    hasWaited = true
    expire()
    nextTick(() => hasWaited = false)
  }

  return {
    read(isRetry) {
      if (isRetry) outcome = undefined
      if (!outcome) return run()
      if (effect && !effect.dirty) wokenBy = undefined
      else if (hasWaited || (!IS_CLIENT && registry.server) || !isSaving()) return run()
      else queuePostFlushCb(runAfterFlush)
      return outcome.value
    },
    hasChanged: () => !!effect?.dirty && !isSaving(),
    stop,
  }
}
