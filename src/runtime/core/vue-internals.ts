// Every use of a Vue internal is here. test/unit/vue-internals.test.ts fails when one of them changes.
// @ts-expect-error Vue exports `ssrUtils` for its server renderer, and leaves it out of its types.
import { computed, effectScope, getCurrentInstance, ReactiveEffect, ssrUtils } from 'vue'
import type { EffectScope } from 'vue'

type Setters = Record<'__VUE_INSTANCE_SETTERS__' | '__VUE_SSR_SETTERS__', ((value: unknown) => void)[]>

const setInstance = (value: unknown): void => (globalThis as unknown as Setters).__VUE_INSTANCE_SETTERS__.forEach(set => set(value))
const setInServerSetup = (value: boolean): void => (globalThis as unknown as Setters).__VUE_SSR_SETTERS__.forEach(set => set(value))

/** Runs `fn` with no component in setup or rendering, so that its hooks, watchers and errors belong to none. */
export function outsideComponent<T>(fn: () => T): T {
  if (!getCurrentInstance()) return fn()
  const rendering = ssrUtils.setCurrentRenderingInstance(null)
  const inSetup = getCurrentInstance()
  setInstance(null)
  try {
    return fn()
  }
  finally {
    setInstance(inSetup)
    ssrUtils.setCurrentRenderingInstance(rendering)
  }
}

/** Runs `fn` outside SSR setup, where a computed would run again after any write anywhere. */
export function outsideServerSetup<T>(fn: () => T): T {
  if (!(computed(fn) as { isSSR?: boolean }).isSSR) return fn()
  setInServerSetup(false)
  try {
    return fn()
  }
  finally {
    setInServerSetup(true)
  }
}

// Not inline, where it would keep the last `fn` alive.
const nothing = (): void => {}

// Effects that are not running. Each is emptied after its run, so it holds nothing of a request.
const spareEffects: ReactiveEffect[] = []

/** Runs `fn` so that the running effect does not depend on what it reads. A new effect each time would add a third to a creation. */
export function untracked<T>(fn: () => T): T {
  // The scope keeps the effect out of the caller's scope.
  const effect = spareEffects.pop() ?? effectScope(true).run(() => new ReactiveEffect(fn))!
  effect.fn = fn
  try {
    return effect.run()
  }
  finally {
    effect.fn = nothing
    effect.run()
    spareEffects.push(effect)
  }
}

/** Stops a scope's watchers except the `flush: 'sync'` ones, as Vue does in SSR setup. */
export function stopQueuedWatchers(scope: EffectScope): void {
  const { effects, scopes } = scope as unknown as { effects: ReactiveEffect[], scopes?: EffectScope[] }
  // A sync watcher's scheduler is its job, which takes an argument.
  for (const effect of effects) if (effect.scheduler?.length === 0) effect.stop()
  scopes?.forEach(stopQueuedWatchers)
}

/** The key that `isRef` reads. */
export const IS_REF = '__v_isRef'

/** What a ref holds, as far as that can be told without running code. */
export type Peeked
  = | { kind: 'value', value: unknown }
    | { kind: 'computed', value: unknown, state: 'unread' | 'stale' | 'fresh' }
    | { kind: 'property', object: object, key: PropertyKey }
    | { kind: 'custom' }

/** Looks into a ref without running its getter or subscribing to it. */
export function peekRef(ref: object): Peeked {
  interface Dep { version: number, computed?: Computed }
  interface Link { dep: Dep, version: number, nextDep?: Link }
  interface Computed { dep: Dep, deps?: Link }

  function isStale({ deps }: Computed): boolean {
    for (let link = deps; link; link = link.nextDep) {
      if (link.version !== link.dep.version || (link.dep.computed && isStale(link.dep.computed))) return true
    }
    return false
  }

  const inner = ref as Computed & { _value: unknown, _object: object, _key: PropertyKey }
  if ('_rawValue' in ref) return { kind: 'value', value: inner._value }
  if ('_object' in ref) return { kind: 'property', object: inner._object, key: inner._key }
  if (!('fn' in ref)) return { kind: 'custom' }
  return { kind: 'computed', value: inner._value, state: !inner.dep.version ? 'unread' : isStale(inner) ? 'stale' : 'fresh' }
}
