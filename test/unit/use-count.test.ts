import { expect, it } from 'vitest'
import { effectScope, h, KeepAlive, nextTick, onUnmounted, ref } from 'vue'
import { defineCacheStore } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { inScope, mount, textComponent } from '../support/unit.ts'

const empty = () => ({})
const userOf = (use, options?) => textComponent(() => use(options).get(1) && (() => ''))

it('counts each scope, and is clear by the time app.unmount() returns', () => {
  const use = defineCacheStore(empty)
  const [first, second] = [1, 2].map(() => mount(() => () => h(userOf(use))))
  expect(use().getUseCount()).toBe(2)
  first.unmount()
  expect(use().getUseCount()).toBe(1)
  expect(use().ids()).toEqual([1])
  second.unmount()
  expect(use().getUseCount()).toBe(0)
  expect(use().ids()).toEqual([])
})

it.each([[{ autoClearUnused: false }, 1], [{ autoMountAndUnMount: false }, 0]])('keeps the entries with %o', (options, count) => {
  const use = defineCacheStore(empty)
  const { unmount } = mount(() => () => h(userOf(use, options)))
  expect(use().getUseCount()).toBe(count)
  unmount()
  expect(use().getUseCount()).toBe(0)
  expect(use().ids()).toEqual([1])
})

it('clears at once on the last unMount, and never goes below zero', () => {
  const store = defineCacheStore(empty)()
  store.get(1)
  store.mount()
  store.mount()
  store.unMount()
  expect(store.ids()).toEqual([1])
  store.unMount()
  expect(store.ids()).toEqual([])
  store.unMount()
  expect(store.getUseCount()).toBe(0)
})

it('leaves the entries on unMount without autoClearUnused', () => {
  const store = defineCacheStore(empty, { autoClearUnused: false })()
  store.get(1)
  store.unMount()
  expect(store.ids()).toEqual([1])
})

it('keeps the entry when v-if gives way to v-else', async () => {
  const use = defineCacheStore(empty)
  const [A, B, showA] = [userOf(use), userOf(use), ref(true)]
  mount(() => () => h(showA.value ? A : B))
  const entry = use().get(1)
  showA.value = false
  await nextTick()
  expect(use().get(1)).toBe(entry)
})

it('keeps the entries of a parked component until it is evicted', async () => {
  const use = defineCacheStore(empty)
  const pages = [userOf(use), textComponent(() => () => ''), textComponent(() => () => '')]
  const page = ref(0)
  mount(() => () => h(KeepAlive, { max: 2 }, [h(pages[page.value])]))
  page.value = 1
  await nextTick()
  expect(use().ids()).toEqual([1])
  page.value = 2
  await nextTick()
  expect(use().ids()).toEqual([])
})

it('counts two calls in one setup twice, and its template not again', () => {
  const use = defineCacheStore(empty)
  mount(() => use() && use() && (() => use() && null))
  expect(use().getUseCount()).toBe(2)
})

it('keeps a circle of stores when one of its uses does not want a clear', async () => {
  const useInner = defineCacheStore(() => ({ outer: useOuter({ autoClearUnused: false }) }))
  const useOuter = defineCacheStore(id => ({ inner: useInner().get(id) }))
  useOuter({ autoMountAndUnMount: false }).get(1)
  inScope(useInner).stop()
  await nextTick()
  expect(useOuter().ids()).toEqual([1])
})

it('counts another store\'s entry as a user, but not its own', async () => {
  const useInner = defineCacheStore(empty)
  const useOuter = defineCacheStore(id => ({ self: useOuter(), inner: useInner().get(id) }))
  useOuter().get(1)
  expect(useOuter().getUseCount()).toBe(0)
  expect(useInner().getUseCount()).toBe(1)
  useOuter().clear()
  await nextTick()
  expect(useInner().ids()).toEqual([])
})

it('does not count its own use from the inner of two creators', () => {
  const useInner = defineCacheStore(() => ({ self: useInner() }))
  const useMiddle = defineCacheStore(() => ({ inner: useInner({ autoMountAndUnMount: false }).get(1) }))
  defineCacheStore(() => ({ middle: useMiddle().get(1) }))().get(1)
  expect(useInner().getUseCount()).toBe(0)
})

it('counts neither the app\'s own scope nor a scope that has ended', () => {
  const use = defineCacheStore(empty)
  const endless = defaultRegistry().appScope = effectScope()
  endless.run(use)
  inScope(() => {
    const scope = effectScope()
    scope.run(() => {
      scope.stop()
      use().get(1)
    })
  })
  mount(() => {
    onUnmounted(() => use())
    return () => null
  }).unmount()
  expect(use().getUseCount()).toBe(0)
  expect(use().ids()).toEqual([1])
})
