import { createPinia, defineStore, setActivePinia } from 'pinia'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, h, ref, watchEffect } from 'vue'
import { defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily, useEntryData } from '../../src/runtime/index.ts'
import { addHooks } from '../../src/runtime/core/features.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { inScope, mount, pass, settle, textComponent } from '../support/unit.ts'

beforeEach(() => {
  vi.useFakeTimers()
  setActivePinia(createPinia())
})
afterEach(() => vi.useRealTimers())

const range = count => Array.from({ length: count }, (_, id) => id)
const kinds = {
  'cache store': options => defineCacheStore(id => ({ n: ref(id) }), options),
  'record store': options => defineRecordStore(id => ({ id }), record => ({ n: ref(record.id) }), options),
  'family': options => defineStoreFamily(id => defineStore(`n/${id}`, () => ({ n: ref(id) })), options),
}

describe.each(Object.entries(kinds))('a %s', (_kind, define) => {
  it('keeps 50 rows on screen under max: 10, and 10 after they leave', async () => {
    const use = define({ max: 10, autoClearUnused: false })
    const render = vi.fn(id => use().get(id).n)
    const Row = textComponent(props => () => render(props.id))
    const rows = ref(50)
    mount(() => () => range(rows.value).map(id => h(Row, { id })))
    await settle()
    expect(use().ids().length).toBe(50)
    expect(render.mock.calls.length).toBe(50)
    rows.value = 0
    await settle()
    expect(use().ids()).toHaveLength(10)
    expect(vi.getTimerCount()).toBe(0)
  })

  it.each([0, 1, 500, 999])('ends an entry between one and two gcTime after its use ends at %i', async (offset) => {
    const use = define({ gcTime: 1000 })
    const Row = textComponent(() => use() && (() => use().get(1).n))
    const { unmount } = mount(() => () => h(Row))
    await pass(5000 + offset)
    unmount()
    await pass(999)
    expect(use().has(1)).toBe(true)
    await pass(1001)
    expect(use().has(1)).toBe(false)
    expect(vi.getTimerCount()).toBe(0)
  })
})

const define = kinds['cache store']

describe('max', () => {
  it('ends the least recently used entries, and only as many as it must', async () => {
    const store = define({ max: 3 })()
    for (const id of [1, 2, 3]) store.get(id)
    await settle()
    for (const id of [2, 1, 4]) store.get(id)
    store.has(3)
    await settle()
    expect(store.ids()).toEqual([1, 2, 4])
  })

  it('ends nothing that a remove has made room for', async () => {
    const store = define({ max: 2 })()
    for (const id of [1, 2, 3]) store.get(id)
    store.remove(2)
    store.remove(3)
    await settle()
    expect(store.ids()).toEqual([1])
  })

  it.each([
    ['get', store => store.get(1)],
    ['getRefs', store => store.getRefs(1)],
    ['find', store => store.find(1)],
    ['a view', store => store.get(() => 1)],
    ['another entry', store => defineCacheStore(() => ({ inner: store.get(1) }))().get(0)],
  ])('spares an entry that a live scope took with %s', async (_how, take) => {
    const store = define({ max: 0 })()
    const { stop } = inScope(() => take(store))
    store.get(2)
    await settle()
    expect(store.ids()).toEqual([1])
    stop()
    await settle()
    expect(store.ids()).toEqual([])
  })

  it('spares an entry that a watcher reads through a computed', async () => {
    const store = define({ max: 0 })()
    const n = computed(() => store.get(1).n)
    const stop = watchEffect(() => n.value)
    await settle()
    expect(store.ids()).toEqual([1])
    stop()
    await pass(1000)
    expect(store.ids()).toEqual([])
  })

  it('lets go of a view\'s previous entry, and holds nothing once its scope has ended', async () => {
    const store = define({ max: 0 })()
    const id = ref(1)
    let view
    const { unmount } = mount(() => {
      view = store.get(id)
      return () => view.n
    })
    id.value = 2
    await settle()
    expect(store.ids()).toEqual([2])
    unmount()
    id.value = 3
    expect(view.n).toBe(3)
    await settle()
    expect(store.ids()).toEqual([])
  })

  it('ends entries that only watch each other, and spares those that one on screen watches', async () => {
    const isReady = ref(false)
    const store = defineCacheStore((id, own) => {
      watchEffect(() => isReady.value && own.get(id ^ 1).n)
      return { n: ref(id) }
    }, { max: 10 })()
    const stop = watchEffect(() => store.get(0).n)
    for (const id of range(200)) store.get(id)
    isReady.value = true
    await settle()
    expect(store.ids()).toEqual([0, 1, ...range(200).slice(-8)])
    stop()
  })

  it.each([['first', ids => ids], ['last', ids => ids.reverse()]])('follows a chain whose %s entry is in use once in a sweep', async (_end, order) => {
    const store = defineDataStore(() => 1, ({ id }, own) => ({ next: own.get(() => Math.min(id + 1, 300)) }), { max: 1 })()
    for (const id of range(301)) store.setData(id, 1)
    const { stop } = inScope(() => store.get(0))
    for (const id of order(range(300))) void store.get(id).next.data
    const keptBy = vi.fn()
    addHooks([...defaultRegistry().stores.values()][0], { keptBy })
    await pass(3000)
    expect(store.ids()).toHaveLength(301)
    expect(keptBy.mock.calls.length).toBeLessThan(4 * 300 * 3)
    stop()
    await pass(2000)
    expect(store.ids().length).toBeLessThan(3)
  })

  it('spares an entry that somebody waits for', async () => {
    const { promise, resolve } = Promise.withResolvers()
    const store = defineCacheStore(() => useEntryData(() => promise), { max: 0 })()
    const loading = store.load(1)
    await settle()
    resolve('here')
    expect((await loading).data).toBe('here')
    await pass(1000)
    expect(store.ids()).toEqual([])
  })
})

describe('gcTime', () => {
  it('starts again at each get', async () => {
    const store = define({ gcTime: 100 })()
    const entry = store.get(1)
    for (const _step of range(10)) {
      await pass(99)
      expect(store.get(1)).toBe(entry)
    }
    expect(vi.getTimerCount()).toBe(1)
  })

  it('gives an entry a whole gcTime after a short use, or after its scope lets go', async () => {
    const store = define({ gcTime: 100 })()
    const stopReading = watchEffect(() => store.get(1).n)
    const { stop } = inScope(() => store.get(2))
    await pass(90)
    stopReading()
    await pass(99)
    expect(store.ids()).toEqual([1, 2])
    await pass(1000)
    stop()
    await pass(99)
    expect(store.ids()).toEqual([2])
    await pass(101)
    expect(store.ids()).toEqual([])
  })

  it('gives the first entry of a store a whole gcTime, however it came', async () => {
    const store = defineDataStore(() => 1, undefined, { gcTime: 100 })()
    store.setData(1, 'put')
    await pass(199)
    expect(store.ids()).toEqual([1])
    await pass(1)
    expect(store.ids()).toEqual([])
  })

  it('gives an entry a whole gcTime after its load', async () => {
    const { promise, resolve } = Promise.withResolvers()
    const store = defineDataStore(() => promise, undefined, { gcTime: 100 })()
    store.load(1)
    await pass(1090)
    resolve('here')
    await pass(99)
    expect(store.ids()).toEqual([1])
  })

  it('keeps what an entry in use has taken, though nothing reads it', async () => {
    const inner = define({ gcTime: 100 })()
    const outer = defineCacheStore(id => ({ inner: inner.get(id) }), { gcTime: 100 })()
    inScope(() => outer.get(1))
    await pass(1000)
    expect(inner.ids()).toEqual([1])
  })

  it('sweeps again once an empty store gets an entry', async () => {
    const store = define({ gcTime: 100 })()
    for (const id of [1, 2]) {
      store.get(id)
      await pass(200)
      expect(store.ids()).toEqual([])
    }
  })

  it('does not spin for 0, and sets no timer for Infinity', async () => {
    const never = define({ gcTime: Infinity })()
    never.get(1)
    never.unMount()
    expect(never.has(1)).toBe(true)
    expect(vi.getTimerCount()).toBe(0)
    const soon = define({ gcTime: 0 })()
    soon.get(1)
    await pass(10)
    expect(soon.has(1)).toBe(true)
    await pass(22)
    expect(soon.has(1)).toBe(false)
  })
})
