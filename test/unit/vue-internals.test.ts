// Each test fails when Vue changes an internal that src/runtime/core/vue-internals.ts relies on.
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  computed, createSSRApp, effectScope, getCurrentInstance, getCurrentScope, getCurrentWatcher, h, isRef, isShallow,
  nextTick, onScopeDispose, ref, triggerRef, version, watch, watchEffect,
} from 'vue'
import { renderToString } from 'vue/server-renderer'
import { failedChecks } from '../../src/runtime/compatibility/check.ts'
import { reactivityChecks, serverSetupCheck } from '../../src/runtime/compatibility/vue-reactivity.ts'
import {
  computedReading, dependsOn, effectsOf, ExternalRef, hasEffects, IS_REF, isCreatingWatcher, isEmptyScope,
  isFlushPending, isHydratingComponent, isInScope, isObserved, isTracking, onCurrentComponent, outsideComponent,
  stopQueuedWatchers, untracked, withComponentOf, withServerSetup,
} from '../../src/runtime/core/vue-internals.ts'
import { expectCode, inScope, isInServerSetup, mount } from '../support/unit.ts'

const outsideServerSetup = fn => withServerSetup(false, fn)

const raise = () => {
  throw new Error('raised')
}

it('can leave the component in setup or rendering, and comes back after a throw', () => {
  expect.assertions(6)
  function check() {
    const instance = getCurrentInstance()
    expect(outsideComponent(getCurrentInstance)).toBe(null)
    expect(() => outsideComponent(raise)).toThrow('raised')
    expect(getCurrentInstance()).toBe(instance)
    return null
  }
  mount(() => check() ?? check)
})

it('can leave SSR setup, and comes back after a throw', async () => {
  const html = await renderToString(createSSRApp({ setup() {
    const outside = outsideServerSetup(isInServerSetup)
    expect(() => outsideServerSetup(raise)).toThrow('raised')
    const inside = isInServerSetup()
    return () => `${outside} ${inside}`
  } }))
  expect(html).toBe('false true')
  expect(withServerSetup(true, isInServerSetup)).toBe(true)
  expect(isInServerSetup()).toBe(false)
})

it('can run code untracked, and once', () => {
  const source = ref(0)
  const read = vi.fn(() => source.value)
  const value = computed(() => untracked(read))
  void value.value
  source.value++
  expect(value.value).toBe(0)
  expect(read.mock.calls.length).toBe(1)
})

it('can tell queued watchers from sync ones', async () => {
  const [source, scope, runs] = [ref(0), effectScope(), []]
  scope.run(() => ['pre', 'post', 'sync'].forEach(flush => watch(source, () => runs.push(flush), { flush })))
  stopQueuedWatchers(scope)
  source.value++
  await nextTick()
  expect(runs).toEqual(['sync'])
})

it('knows the key that isRef reads', () => {
  expect(isRef({ [IS_REF]: true })).toBe(true)
})

it('can tell whether reads are being tracked', () => {
  expect(isTracking()).toBe(false)
  expect(computed(isTracking).value).toBe(true)
  expect(computed(() => untracked(isTracking)).value).toBe(false)
  expect(untracked(() => computed(isTracking).value)).toBe(true)
  expect(untracked(() => untracked(() => {}) ?? isTracking())).toBe(false)
})

it('can tell whether a live effect reads a ref, through computeds too', () => {
  const source = ref(0)
  const [unread, read] = [computed(() => source.value), computed(() => source.value)]
  void unread.value
  expect(isObserved(source)).toBe(false)
  const stop = watchEffect(() => read.value)
  expect(isObserved(source)).toBe(true)
  stop()
  expect(isObserved(source)).toBe(false)
})

it('can tell what a scope holds', () => {
  function describeScope(fill) {
    const scope = effectScope()
    scope.run(() => fill(scope))
    return { hasEffects: hasEffects(scope), isEmpty: isEmptyScope(scope) }
  }
  expect(describeScope(() => computed(() => 1).value)).toEqual({ hasEffects: false, isEmpty: true })
  expect(describeScope(() => onScopeDispose(() => {}))).toEqual({ hasEffects: false, isEmpty: false })
  expect(describeScope(() => watchEffect(() => {}))).toEqual({ hasEffects: true, isEmpty: false })
  expect(describeScope(() => effectScope())).toEqual({ hasEffects: true, isEmpty: false })
  expect(describeScope(scope => scope.stop())).toEqual({ hasEffects: false, isEmpty: false })
})

it('can tell a hydrating component, and hears of each component\'s setup', () => {
  const events = []
  let instance
  let current
  onCurrentComponent(component => current = component)
  function setup() {
    instance = getCurrentInstance()
    events.push(isHydratingComponent(instance), current === instance)
    return () => h('i')
  }
  createSSRApp({ setup }).mount(Object.assign(document.createElement('div'), { innerHTML: '<i></i>' }))
  expect(events).toEqual([true, true])
  expect(isHydratingComponent(instance)).toBe(false)
  mount(setup)
  expect(events[2]).toBe(false)
})

it('can tell which effects read a ref, and which refs an effect reads, through computeds too', () => {
  const [source, other] = [ref(0), ref(0)]
  const derived = computed(() => source.value)
  const scope = effectScope()
  scope.run(() => [watchEffect(() => derived.value), watchEffect(() => source.value), effectScope().run(() => watch(other, () => {}))])
  const [indirect, direct, unrelated] = effectsOf(scope)
  const readers = new Set()
  isObserved(source, effect => void readers.add(effect))
  expect(readers).toEqual(new Set([indirect, direct]))
  expect([indirect, direct, unrelated].map(effect => dependsOn(effect, source))).toEqual([true, true, false])
  scope.stop()
})

it('can make a shallow ref of its own', () => {
  let current = 1
  const own = new class extends ExternalRef {
    get value() {
      this.track()
      return current
    }
  }()
  const watcher = vi.fn()
  inScope(() => watch(own, watcher, { flush: 'sync' }))
  current = 2
  own.trigger()
  triggerRef(own)
  expect(isShallow(own)).toBe(true)
  expect(watcher.mock.calls.map(([value]) => value)).toEqual([2, 2])
})

it('passes the checks of a running app, which leave nothing in the caller\'s scope', () => {
  expect(failedChecks([...reactivityChecks(), serverSetupCheck()])).toEqual([])
  expect(inScope(() => failedChecks(reactivityChecks()) && hasEffects(getCurrentScope())).result).toBe(false)
})

it('refuses a Vue whose internals are there but have no effect, by name', async () => {
  // A copy that has not passed its check yet.
  const { checkVue } = await import('../../src/runtime/compatibility/vue-reactivity.ts?unchecked')
  for (const setters of [globalThis.__VUE_INSTANCE_SETTERS__, globalThis.__VUE_SSR_SETTERS__]) {
    const working = setters.splice(0, Infinity, () => {})
    onTestFinished(() => void setters.splice(0, Infinity, ...working))
  }
  expectCode(checkVue, 'unsupported-vue', `Vue ${version} has changed __VUE_INSTANCE_SETTERS__ (`)
  expectCode(checkVue, 'unsupported-vue', '; __VUE_SSR_SETTERS__ (')
})

describe.each([
  ['has no frames', () => 'An error'],
  ['is not text', (_error, calls) => calls],
  ['names only doWatch', () => 'doWatch'],
])('where an app\'s format of a stack %s', (_kind, format) => {
  it('tells a watcher\'s first run from a queued one, and leaves the format in place', async () => {
    const { prepareStackTrace, stackTraceLimit } = Error
    onTestFinished(() => void Object.assign(Error, { prepareStackTrace, stackTraceLimit }))
    Object.assign(Error, { prepareStackTrace: format, stackTraceLimit: 0 })
    const [source, answers] = [ref(0), []]
    const stop = watchEffect(() => answers.push([source.value, isCreatingWatcher()]))
    source.value++
    await nextTick()
    stop()
    expect(answers).toEqual([[0, true], [1, false]])
    expect([Error.prepareStackTrace, Error.stackTraceLimit]).toEqual([format, 0])
  })
})

it('takes no watcher for a new one where an app\'s format of a stack cannot be set aside', () => {
  const original = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace')
  onTestFinished(() => void Object.defineProperty(Error, 'prepareStackTrace', original))
  Object.defineProperty(Error, 'prepareStackTrace', { configurable: true, get: () => () => 'doWatch', set() {} })
  expect(isCreatingWatcher()).toBe(false)
})

it('tells a running computed from a watcher', () => {
  const getter = () => computedReading(ref())
  const running = computed(getter)
  expect(running.value).toBe(running)
  const seen = []
  watchEffect(() => seen.push(getter()))()
  expect(seen).toEqual([undefined])
})

it('knows when a flush is pending, and finds a watcher in a nested scope', async () => {
  const [outer, other, source] = [effectScope(), effectScope(), ref(0)]
  let scopes
  const note = () => scopes = [outer, other].map(scope => isInScope(getCurrentWatcher(), scope))
  outer.run(() => effectScope().run(() => watch(source, note)))
  expect(isFlushPending()).toBe(false)
  source.value++
  expect(isFlushPending()).toBe(true)
  await nextTick()
  expect([isFlushPending(), scopes]).toEqual([false, [true, false]])
})

it('can make a stand-in for an app\'s component current', () => {
  const app = createSSRApp({})
  expect(withComponentOf(app, () => getCurrentInstance().appContext.app)).toBe(app)
  expect(getCurrentInstance()).toBe(null)
})
