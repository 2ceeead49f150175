// Every use of a Vue internal by the core and the features is here, for Vue 3.5 and 3.6.
// Each has a check in compatibility/vue-*.ts, which refuses a Vue that has changed it, and most have a test in
// test/unit/vue-internals.test.ts.
import {
  effectScope, getCurrentInstance, getCurrentScope, nextTick, ReactiveEffect, shallowRef, triggerRef,
  // @ts-expect-error Vue exports `ssrUtils` for its server renderer, and leaves it out of its types.
  ssrUtils,
} from 'vue'
import type { App, ComponentInternalInstance, EffectScope, Ref } from 'vue'
import { IS_CLIENT } from './side'
import { attempt } from './signals'

/** A Vapor component has a `block` of nodes, and no vnodes. test/range/vapor covers it. */
export type Instance = ComponentInternalInstance & { vapor?: boolean, block?: unknown }

type SetterName = '__VUE_INSTANCE_SETTERS__' | '__VUE_SSR_SETTERS__'

function settersOf<T>(name: SetterName): ((value: T) => void)[] {
  return (globalThis as unknown as Record<SetterName, []>)[name] ?? []
}

function setEverywhere<T>(setters: ((value: T) => void)[], value: T): void {
  for (const set of setters) set(value)
}

const instanceSetters = settersOf<Instance | null>('__VUE_INSTANCE_SETTERS__')
const serverSetupSetters = IS_CLIENT ? [] : settersOf<boolean>('__VUE_SSR_SETTERS__')

// Copies of Vue's own two variables, which it has no getter for. Unlike `getCurrentInstance`, the first has Vapor
// components too.
let inSetup: Instance | null = null
let inServerSetup = false
instanceSetters.push(instance => inSetup = instance)
if (!IS_CLIENT) serverSetupSetters.push(value => inServerSetup = value)

// The component that `outsideComponent` has left. It is put back before any other code runs.
let left: Instance | null = null

/** The component in setup, in a hook or rendering. */
export function currentComponent(): Instance | null {
  // A Vapor parent is still in setup while its virtual DOM child renders, and still rendering while its Vapor child is
  // in setup.
  const component: Instance | null = getCurrentInstance()
  return component && !component.vapor ? component : inSetup
}

/** The same, or the one whose call led to the running creator. */
export function callingComponent(): Instance | null {
  return currentComponent() ?? left
}

/** Only a component that renders is current without a scope. A Vapor template has scopes, and runs as effects. */
export function isRenderingTemplate(): boolean {
  return inSetup?.vapor ? isTracking() : !!getCurrentInstance() && !getCurrentScope()
}

/** Runs `fn` with no component in setup or rendering, so that its hooks, watchers and errors belong to none. */
export function outsideComponent<T, Args extends unknown[]>(fn: (...args: Args) => T, ...args: Args): T {
  const component = currentComponent()
  if (!component) return fn(...args)
  const leftBefore = left
  const rendering = ssrUtils.setCurrentRenderingInstance(null)
  const wasInSetup = currentComponent()
  left = component
  setEverywhere(instanceSetters, null)
  try {
    return fn(...args)
  }
  finally {
    left = leftBefore
    setEverywhere(instanceSetters, wasInSetup)
    ssrUtils.setCurrentRenderingInstance(rendering)
  }
}

/** Runs `fn` with no component in setup. One that is rendering is then the current one. */
export function outsideSetup<T>(fn: () => T): T {
  return withSetupOf(null, fn)
}

/** Runs `fn` while a stand-in for one of the app's components is current, as one is after an await in its setup. */
export function withComponentOf<T>(app: App, fn: () => T): T {
  return withSetupOf({ appContext: app._context } as Instance, fn)
}

function withSetupOf<T>(component: Instance | null, fn: () => T): T {
  const outer = inSetup
  setEverywhere(instanceSetters, component)
  try {
    return fn()
  }
  finally {
    setEverywhere(instanceSetters, outer)
  }
}

/**
 * Runs `fn` in or outside SSR setup. In it, queued watchers are inert, and a computed runs again after any write
 * anywhere.
 */
export function withServerSetup<T, Args extends unknown[]>(
  inside: boolean,
  fn: (...args: Args) => T,
  ...args: Args
): T {
  if (inServerSetup === inside) return fn(...args)
  setEverywhere(serverSetupSetters, inside)
  try {
    return fn(...args)
  }
  finally {
    setEverywhere(serverSetupSetters, !inside)
  }
}

/** Whether the component is taking over the server's HTML, early or late. */
export function isHydratingComponent(instance: Instance | null): instance is Instance {
  return !!instance?.vnode?.el && !instance.isMounted
}

/** In the browser: makes `useId()` count below the component as on a server, where it has an `onServerPrefetch`. */
export function markPrefetching(instance: Instance): void {
  // The browser calls no such hook, so the list only has to exist.
  (instance as { sp?: unknown[] }).sp = []
}

/** Calls `listener` whenever a component's setup or one of its hooks is about to run. */
export function onCurrentComponent(listener: (component: Instance | null) => void): void {
  instanceSetters.push(listener)
}

// Not inline, where it would keep the last `fn` alive.
const nothing = (): void => {}

// Effects that are not running, and the innermost that is. Each is emptied after its run, so it holds nothing of a
// request.
const spareEffects: ReactiveEffect[] = []
let untracking: ReactiveEffect | undefined

/**
 * Runs `fn` so that the running effect does not depend on what it reads. A new effect each time would add a third to a
 * creation.
 */
export function untracked<T>(fn: () => T): T {
  const outer = untracking
  // The scope keeps the effect out of the caller's scope.
  const effect = untracking = spareEffects.pop() ?? effectScope(true).run(() => new ReactiveEffect(nothing))!
  effect.fn = fn
  try {
    return effect.run()
  }
  finally {
    untracking = outer
    effect.fn = nothing
    if ((effect as Node).deps) effect.run()
    spareEffects.push(effect)
  }
}

interface NodeLink { dep: Node, sub: Node, nextDep?: NodeLink, nextSub?: NodeLink, prevSub?: NodeLink }

/** A scope, an effect, or what an effect depends on. */
interface Node {
  effects?: Node[]
  scopes?: Node[]
  cleanups?: (() => void)[]
  deps?: NodeLink
  subs?: NodeLink
  activeLink?: NodeLink
  dep?: Node
  computed?: Node
  flush?: string
  fn?: () => unknown
  scheduler?: () => void
  stop?: (fromParent?: boolean) => void
}

/** Reads the ref, and returns the effect or computed that has subscribed to it, if any. */
function readerOf(probe: Ref<unknown>): Node | undefined {
  void probe.value
  const { activeLink, subs } = (probe as Node).dep!
  return (activeLink ?? subs)?.sub
}

/** Whether a computed, a watcher or a template is noting what is read. */
export function isTracking(): boolean {
  const reader = readerOf(shallowRef())
  return !!reader && reader !== untracking
}

/** A quick test for hot paths, which may say yes wrongly. `probe` is a ref that is never triggered. */
export function mayBeTracking(probe: Ref<unknown>): boolean {
  return !!readerOf(probe)
}

/** Reads the ref, and returns the computed that is running, if one is. */
export function computedReading(probe: Ref<unknown>): object | undefined {
  const reader = readerOf(probe)
  return reader && IS_REF in reader ? reader : undefined
}

/**
 * Whether a live effect reads the ref, itself or through computeds. With `matches`, only such an effect counts.
 * In Vue 3.6 a computed that nobody reads is a subscriber too.
 */
export function isObserved(ref: object | undefined, matches?: (effect: object) => unknown): boolean {
  // Vue 3.5 keeps the last subscriber in `subs`, and 3.6 the first.
  const end = (ref as Node | undefined)?.dep?.subs
  const onward = end?.prevSub ? 'prevSub' : 'nextSub'
  for (let link = end; link; link = link[onward]) {
    const { sub } = link
    if (sub instanceof ReactiveEffect ? !matches || matches(sub) : isObserved(sub, matches)) return true
  }
  return false
}

/** Whether the effect has read the ref, itself or through computeds. */
export function dependsOn(effect: object, ref: object): boolean {
  const sources = new Set([effect as Node])
  for (const source of sources) {
    for (let link = (source.computed ?? source).deps; link; link = link.nextDep) sources.add(link.dep)
  }
  return sources.has((ref as Node).dep!)
}

/** A scope's effects and scopes. Vue 3.5 keeps them in arrays, and 3.6 in a linked list. */
function childrenOf(scope: Node): Node[] {
  if (scope.effects) return scope.scopes ? scope.effects.concat(scope.scopes) : scope.effects
  const children: Node[] = []
  for (let link = scope.deps; link; link = link.nextDep) {
    if (link.dep.stop) children.push(link.dep)
  }
  return children
}

/** The effects of a scope and of the scopes in it. */
export function effectsOf(scope: object): object[] {
  return childrenOf(scope).flatMap(child => child instanceof ReactiveEffect ? child : effectsOf(child))
}

export function hasEffects(scope: EffectScope): boolean {
  return childrenOf(scope as Node).length > 0
}

export function isEmptyScope(scope: EffectScope): boolean {
  return scope.active && !hasEffects(scope) && !(scope as Node).cleanups!.length
}

/** Keeps each clean-up and each stop under a scope from throwing. */
function shield(node: Node): void {
  node.cleanups?.forEach((cleanup, index, cleanups) => cleanups[index] = () => attempt(cleanup))
  for (const child of childrenOf(node)) {
    const { stop } = child
    child.stop = fromParent => attempt(() => stop!.call(child, fromParent))
    shield(child)
  }
}

/** Stops a scope to its end. Vue would give up at the first clean-up that throws. */
export function stopScope(scope: EffectScope): void {
  shield(scope as Node)
  scope.stop()
}

/**
 * Whether the effect is a watcher without `flush: 'sync'`. In Vue 3.5 a sync watcher's scheduler is its job, which
 * takes an argument.
 */
export function isQueuedWatcher(effect: object): boolean {
  const { flush, scheduler } = effect as Node
  return flush ? flush !== 'sync' : scheduler?.length === 0
}

// With no flush under way, `nextTick()` always returns this promise.
const settledTick = /* @__PURE__ */ nextTick()

/** Whether Vue's scheduler has jobs to run, or is running them. */
export function isFlushPending(): boolean {
  return nextTick() !== settledTick
}

/** Whether the effect was made in the scope that is current now. */
export function isInCurrentScope(effect: object): boolean {
  const scope = getCurrentScope()
  return !!scope && childrenOf(scope as Node).includes(effect)
}

/** Whether the effect was made in the scope, or in one that is nested in it. */
export function isInScope(effect: object, scope: object): boolean {
  // In Vue 3.6 an effect's `deps` are what it has read, so only scopes are entered.
  return childrenOf(scope).some(child => child === effect || (!child.fn && isInScope(effect, child)))
}

/** The names of the functions on the whole stack. It is empty where an app's format or limit cannot be set aside. */
function callerNames(): string {
  const { stackTraceLimit, prepareStackTrace } = Error
  const listNames: typeof prepareStackTrace = (_error, calls) => calls.map(call => call.getFunctionName()).join()
  try {
    const isOurs = Reflect.set(Error, 'stackTraceLimit', Infinity) && Reflect.set(Error, 'prepareStackTrace', listNames)
      && Error.prepareStackTrace === listNames
    return isOurs ? new Error('Where is this call?').stack ?? '' : ''
  }
  finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace)
  }
}

/**
 * Whether `watch` or `watchEffect` is on the stack, and the scheduler is not. Nothing else tells the first run of a
 * watcher that has no scope from a queued one. Where Vue is minified, the answer is no.
 */
export function isCreatingWatcher(): boolean {
  const names = callerNames()
  return /\bdoWatch\b/.test(names) && !/\bflushJobs\b/.test(names)
}

/** Stops a scope's watchers except the sync ones, as Vue does in SSR setup. */
export function stopQueuedWatchers(scope: object): void {
  for (const child of childrenOf(scope)) {
    if (isQueuedWatcher(child)) child.stop!()
    else stopQueuedWatchers(child)
  }
}

/**
 * The keys that `isRef`, `isReactive`, `isReadonly` and `toRaw` read and `markRaw` writes, and the start of all such
 * keys.
 */
export const IS_REF = '__v_isRef'
export const IS_REACTIVE = '__v_isReactive'
export const IS_READONLY = '__v_isReadonly'
export const RAW = '__v_raw'
export const SKIP = '__v_skip'
export const FLAG_PREFIX = '__v_'

/** The base of a shallow ref whose value lives elsewhere. Its getter calls `track`. */
export abstract class ExternalRef<T> {
  /** Many are never read, so the first read makes it. */
  declare private changed: Ref<undefined> | undefined

  constructor() {
    this.changed = undefined
  }

  get __v_isRef(): true {
    return true
  }

  get __v_isShallow(): true {
    return true
  }

  /** For `triggerRef` and `isObserved`. */
  get dep(): unknown {
    return (this.changed as Node | undefined)?.dep
  }

  /** The value, for a look that nothing tracks and that starts nothing. */
  abstract get current(): T

  track(): void {
    void (this.changed ??= shallowRef()).value
  }

  trigger(): void {
    if (this.changed) attempt(triggerRef, this.changed)
  }
}
