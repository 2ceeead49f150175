// Each test fails when Vue changes an internal that src/runtime/core/vue-internals.ts relies on.
import { expect, it, vi } from 'vitest'
import { computed, createSSRApp, effectScope, getCurrentInstance, isRef, nextTick, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { IS_REF, outsideComponent, stopQueuedWatchers, untracked, withServerSetup } from '../../src/runtime/core/vue-internals.ts'
import { mount } from '../support/unit.ts'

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
  function runsAfterUnrelatedWrite() {
    const getter = vi.fn()
    const value = computed(getter)
    void [value.value, ref(0).value++, value.value]
    return getter.mock.calls.length
  }
  const html = await renderToString(createSSRApp({ setup() {
    const outside = outsideServerSetup(runsAfterUnrelatedWrite)
    expect(() => outsideServerSetup(raise)).toThrow('raised')
    const inside = runsAfterUnrelatedWrite()
    return () => `${outside} ${inside}`
  } }))
  expect([html, outsideServerSetup(runsAfterUnrelatedWrite), runsAfterUnrelatedWrite()]).toEqual(['1 2', 1, 1])
})

it('can run code untracked, and once', () => {
  const source = ref(0)
  const read = vi.fn(() => source.value)
  const value = computed(() => untracked(read))
  void value.value
  source.value++
  expect([value.value, read.mock.calls.length]).toEqual([0, 1])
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
