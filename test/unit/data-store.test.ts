import { describe, expect, it, vi } from 'vitest'
import { computed, h, isShallow, nextTick, ref, triggerRef, watch, watchEffect } from 'vue'
import { clearCacheStores, defineCacheStore, defineDataStore, useEntryData } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { manualDataStore, manualLoader } from '../support/loads.ts'
import { openPage } from '../support/requests.ts'
import { expectCode, inScope, mount, settle, textComponent } from '../support/unit.ts'

describe('a data store', () => {
  it('has an entry with its load and the creator\'s members', async () => {
    const { store, answer, calls } = manualDataStore(({ id, data }, own) => ({ id, own: () => own, upper: computed(() => data.value?.toUpperCase()) }))
    const entry = store.get(1)
    expect(entry).toMatchObject({ id: 1, data: undefined, status: 'pending', error: undefined, upper: undefined })
    await answer(1, 'one')
    expect(entry).toMatchObject({ data: 'one', status: 'success', upper: 'ONE' })
    expect(entry.own()).toBe(store)
    entry.refresh()
    expect(calls).toHaveLength(2)
  })

  it('needs no creator', async () => {
    const entry = await defineDataStore(id => id * 2)().load(4)
    expect({ ...entry }).toEqual({ data: 8, status: 'success', error: undefined, refresh: expect.any(Function) })
  })

  it('keeps a creator\'s getters and prototype', async () => {
    class Doubler {
      get double() {
        return this.data * 2
      }
    }
    expect((await defineDataStore(id => id, () => new Doubler())().load(2)).double).toBe(4)
  })

  it('has shallow data, which triggerRef announces', async () => {
    let data
    const entry = await defineDataStore(() => ({ n: 1 }), own => (data = own.data) && { n: computed(() => data.value.n) })().load(1)
    expect(entry.n).toBe(1)
    expect(isShallow(data)).toBe(true)
    entry.data.n = 2
    triggerRef(data)
    expect(entry.n).toBe(2)
  })

  it.each([null, undefined])('gives an idle, unlisted entry for %s, and makes no request', async (id) => {
    const { store, calls } = manualDataStore()
    const entry = await store.load(id)
    await entry.refresh()
    await store.invalidate()
    store.setData(id, 'ignored')
    expect(entry).toMatchObject({ status: 'idle', data: undefined })
    expect(calls).toEqual([])
    expect(store.ids()).toEqual([])
  })

  it('gives the loader a copy of the id, and a signal that a spread keeps', async () => {
    const store = defineDataStore((id, context) => ({ page: id.page++, ...context }))()
    expect((await store.load({ page: 1 })).data.signal).toBeInstanceOf(AbortSignal)
    expect(store.ids()).toEqual([{ page: 1 }])
  })

  it('gives the loader a context whose signal it can replace', async () => {
    const { signal } = new AbortController()
    const store = defineDataStore((_id, context) => Object.assign(context, { signal }).signal)()
    expect((await store.load(1)).data).toBe(signal)
  })

  it('gives an aborted signal to a loader that asks for it late', () => {
    let context
    const store = defineDataStore((_id, given) => new Promise(() => context = given))()
    store.get(1)
    store.remove(1)
    expect(context.signal.aborted).toBe(true)
  })

  it('lets a loader await another store', async () => {
    const useUser = defineDataStore(id => ({ team: id * 10 }))
    const useTeam = defineDataStore(async id => `team ${(await useUser().load(id)).data.team}`)
    expect((await useTeam().load(2)).data).toBe('team 20')
  })

  it.each(['data', 'status', 'error', 'refresh'])('refuses a creator\'s own member %s, and makes no request', (name) => {
    const { store, calls } = manualDataStore(() => ({ [name]: 1 }), { name: 'accounts' })
    expectCode(() => store.get(7), 'reserved-member', '"accounts"', `"${name}" for id 7`)
    expect(calls).toEqual([])
  })

  it('lets a creator return what it was given', () => {
    expect(manualDataStore(given => ({ ...given })).store.get(7).id).toBe(7)
  })

  it('refuses a loader, a creator or a creator\'s result of the wrong kind', () => {
    expectCode(() => defineDataStore('/api', undefined, { name: 'x' }), 'bad-definition', '"x"', 'loader')
    expectCode(() => defineDataStore(() => 1, { max: 3 }, { name: 'x' }), 'bad-definition', 'creator')
    expectCode(() => manualDataStore(() => {}).store.get(1), 'bad-entry')
    expectCode(() => manualDataStore(async () => ({})).store.get(1), 'async-creator')
  })

  it('is cleared when its last user leaves', async () => {
    const { use, store } = manualDataStore()
    inScope(() => use().get(1)).stop()
    await nextTick()
    expect(store.ids()).toEqual([])
  })

  it('has stubs that make no request, and take setData', async () => {
    const registry = createTestingRegistry()
    const { use, calls } = manualDataStore()
    registry.stub(use, id => ({ data: ref(`stub ${id}`), extra: true }))
    const entry = await use().load(1)
    expect(entry).toMatchObject({ data: 'stub 1', status: 'success', extra: true })
    use().setData(1, 'put')
    expect(entry.data).toBe('put')
    await entry.refresh()
    expect(entry.data).toBe('stub 1')
    expect(calls).toEqual([])
  })
})

describe('setData', () => {
  it('makes an absent id dormant, with no creator and no request', async () => {
    const creator = vi.fn(() => ({}))
    const { store, calls } = manualDataStore(creator)
    const has = computed(() => store.has(1))
    expect(has.value).toBe(false)
    store.setData(1, 'put')
    expect(has.value).toBe(true)
    expect(creator).not.toHaveBeenCalled()
    expect(await store.load(1)).toMatchObject({ data: 'put', status: 'success' })
    expect(calls).toEqual([])
  })

  it('beats a load under way, whose waiters get the value', async () => {
    const { store, calls, answer } = manualDataStore()
    const loading = store.load(1)
    store.setData(1, 'pushed')
    expect(calls[0].signal.aborted).toBe(true)
    const entry = await loading
    await answer(1, 'older')
    expect(entry).toMatchObject({ data: 'pushed', status: 'success' })
  })

  it('ends a failure', async () => {
    const { store, refuse } = manualDataStore()
    const entry = store.get(1)
    await refuse(1, 'down')
    store.setData(1, 'put')
    expect(await store.load(1)).toMatchObject({ data: 'put', status: 'success', error: undefined })
    expect(entry.data).toBe('put')
  })

  it('gives an updater the present data of an absent, dormant or live id', () => {
    const { store } = manualDataStore()
    const append = old => `${old}+`
    store.setData(1, append)
    store.setData(1, append)
    expect(store.get(1).data).toBe('undefined++')
    store.setData(1, append)
    expect(store.get(1).data).toBe('undefined+++')
  })

  it('changes nothing for an updater that returns undefined', () => {
    const { store, calls } = manualDataStore()
    store.get(1)
    for (const id of [1, 2]) store.setData(id, () => undefined)
    expect(store.ids()).toEqual([1])
    expect(calls[0].signal.aborted).toBe(false)
  })

  it('reaches an entry that its updater made, or that is being created', () => {
    const { store } = manualDataStore(({ id }, own) => id === 2 ? own.setData(2, 'own') ?? {} : {})
    store.setData(1, () => store.get(1) && 'put')
    expect(store.get(1).data).toBe('put')
    expect(store.get(2).data).toBe('own')
  })

  it('lists no id before its creator has finished, or before hydration has', () => {
    const endHydration = openPage({ data: {}, cacheStores: { version: 2, stores: new Map([['late', { ids: [1], known: 0 }]]) } })
    const { store } = manualDataStore(({ id }, own) => ({ wasListed: own.setData(id, 'own') ?? own.has(id) }), { name: 'late' })
    store.setData(1, 'put')
    expect(store.get(2).wasListed).toBe(false)
    expect(store.ids()).toEqual([2])
    endHydration()
    expect(store.ids()).toEqual([1, 2])
  })

  it('takes a ref as the id, and leaves other ids\' values when one is invalidated', () => {
    const { store } = manualDataStore()
    for (const id of [1, 2]) store.setData(ref(id), 'put')
    store.invalidate(ref(1))
    expect(store.get(1).status).toBe('pending')
    expect(store.get(2)).toMatchObject({ data: 'put', status: 'success' })
  })

  it('makes a stale entry fresh', async () => {
    const { store, calls } = manualDataStore()
    store.setData(1, 'old')
    store.get(1)
    await store.invalidate(1)
    store.setData(1, 'new')
    expect(store.get(1).data).toBe('new')
    expect(calls).toEqual([])
  })

  it('does not make its caller depend on the data', async () => {
    const { store } = manualDataStore()
    store.get(1)
    const effect = vi.fn(() => store.setData(1, old => old ?? 'first'))
    inScope(() => watchEffect(effect))
    store.setData(1, 'second')
    await nextTick()
    expect(effect).toHaveBeenCalledOnce()
  })

  it.each([
    ['remove', store => store.remove(1)],
    ['clearCacheStores', clearCacheStores],
    ['a use count of zero', store => store.unMount()],
  ])('is forgotten after %s', (_how, forget) => {
    const { store, asked } = manualDataStore()
    store.setData(1, 'put')
    forget(store)
    expect(asked()).toEqual([])
    expect(store.get(1).data).toBeUndefined()
    expect(asked()).toEqual([1])
  })

  it.each([[[1]], [[]]])('shows while it loads again after invalidate(%j), though nobody had read it', async (ids) => {
    const { store, asked, answer } = manualDataStore()
    store.setData(1, 'put')
    await store.invalidate(...ids)
    expect(asked()).toEqual([])
    expect(store.get(1)).toMatchObject({ data: 'put', status: 'pending' })
    await answer(1, 'loaded')
    expect(store.get(1).data).toBe('loaded')
  })

  it('is freed past max like an idle entry, and leaves no slot', async () => {
    const { store } = manualDataStore(undefined, { max: 2 })
    for (const id of [1, 2, 3, 1]) store.setData(id, 'put')
    await settle()
    expect(store.ids()).toEqual([1, 3])
    store.setData(2, 'again')
    expect(store.ids()).toEqual([1, 3, 2])
  })
})

describe.each([
  ['a data store', loader => defineDataStore(loader, ({ data }) => ({ label: computed(() => data.value) }))],
  ['useEntryData', loader => defineCacheStore((id) => {
    const load = useEntryData(context => loader(id, context))
    return { ...load, label: computed(() => load.data.value) }
  })],
])('invalidate on %s', (_kind, define) => {
  async function setUp() {
    const manual = manualLoader()
    const store = define(manual.loader)()
    const Row = textComponent(props => () => store.get(props.id).label)
    const { text } = mount(() => () => [h(Row, { id: 1 }), h(Row, { id: 2 })])
    const unshown = store.get(3)
    for (const id of [1, 2, 3]) await manual.answer(id, `old${id}`)
    expect(unshown.label).toBe('old3')
    manual.calls.length = 0
    return { ...manual, store, text, unshown }
  }

  it('reloads what is shown, keeps its data meanwhile, and resolves when that is done', async () => {
    const { store, text, asked, answer, refuse } = await setUp()
    const done = vi.fn()
    store.invalidate().then(done)
    await settle()
    expect(asked()).toEqual([1, 2])
    await answer(1, 'new1')
    expect(text()).toBe('new1old2')
    expect(done).not.toHaveBeenCalled()
    await refuse(2, 'down')
    expect(done).toHaveBeenCalled()
  })

  it('reloads only the given id', async () => {
    const { store, asked } = await setUp()
    store.invalidate(2)
    store.invalidate(99)
    store.invalidate(undefined)
    await settle()
    expect(asked()).toEqual([2])
  })

  it.each([
    ['get', ({ store }) => store.get(3)],
    ['load', ({ store }) => store.load(3)],
    ['a read of its status', ({ unshown }) => unshown.status],
    ['a read of a computed that has cached it', ({ unshown }) => unshown.label],
  ])('loads an id that is not shown once, at %s', async (_how, read) => {
    const scene = await setUp()
    await scene.store.invalidate(3)
    expect(scene.asked()).toEqual([])
    read(scene)
    expect(scene.asked()).toEqual([3])
    expect(scene.unshown.label).toBe('old3')
    await scene.answer(3, 'new3')
    expect(scene.unshown.label).toBe('new3')
    expect(scene.asked()).toEqual([3])
  })

  it('does not count a load that began earlier as fresh', async () => {
    const { store, calls } = await setUp()
    const loading = store.load(4)
    store.invalidate(4)
    await settle()
    calls[0].resolve('earlier')
    calls[1].resolve('later')
    expect((await loading).data).toBe('later')
  })

  it('makes load wait for a run that a watcher of the data starts', async () => {
    const { store, answer } = await setUp()
    const entry = store.get(4)
    watch(() => entry.data, data => data === 'first' && store.invalidate(4), { flush: 'sync' })
    const done = vi.fn()
    store.load(4).then(done)
    await answer(4, 'first')
    expect(entry.status).toBe('pending')
    expect(done).not.toHaveBeenCalled()
    await answer(4, 'second')
    expect(done).toHaveBeenCalled()
  })
})

it('resolves invalidate on a store with no data', async () => {
  await expect(defineCacheStore(() => ({}))().invalidate()).resolves.toBeUndefined()
})
