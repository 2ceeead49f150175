import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, createApp, h, nextTick, ref } from 'vue'
import {
  clearCacheStores,
  defineCacheStore,
  defineDataStore,
  defineRecordStore,
  defineStoreFamily,
  indexBy,
  useEntryData,
  useEntryState,
} from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { openPage, startServer } from '../support/requests.ts'
import { settle, textComponent } from '../support/unit.ts'

/** The payload of a page whose setup runs `use`. */
async function payloadOf(use, plugins = []) {
  return (await startServer().render(async () => {
    await use()
    return () => null
  }, { plugins })).payload
}

function openWithPinia(payload) {
  const pinia = createPinia()
  pinia.state.value = payload.pinia
  openPage(payload, { app: createApp({}).use(pinia) })()
  return pinia
}

const useRandom = defineCacheStore(() => ({ n: useEntryState('n', Math.random) }), { name: 'random' })
const defineCart = options => defineStoreFamily(id => defineStore(`cart/${String(id)}`, { state: () => ({ count: 0 }) }), options)
const useCart = defineCart({ name: 'cart' })

describe('ids', () => {
  it('come back as they were, and build nothing until they are read', async () => {
    const travelling = [7, 'x', 0, '', null, undefined, Number.NaN, 1n, '__proto__', ['a', 1], { at: new Date(1) }]
    const creator = vi.fn(() => ({ method() {}, map: new WeakMap() }))
    const use = defineCacheStore(creator, { name: '__proto__' })
    const staying = [Symbol('s'), new URL('file:///'), [1, () => {}], JSON.parse('{"__proto__":1}')]
    openPage(await payloadOf(() => [...staying, ...travelling].map(id => use().get(id))))
    creator.mockClear()
    expect(use().ids()).toEqual(travelling)
    expect(travelling.every(use().has)).toBe(true)
    expect(creator.mock.calls.length).toBe(0)
    use().get(0)
    expect(use().ids()).toEqual(travelling)
    expect(creator.mock.calls.length).toBe(1)
    use().forEach(entry => expect(entry.map).toBeInstanceOf(WeakMap))
    expect(creator).toHaveBeenCalledTimes(travelling.length)
  })

  it('add nothing for a store that is empty, unnamed or has hydrate: false', async () => {
    const stores = [{}, { name: 'secret', hydrate: false }].map(options =>
      defineCacheStore(() => ({ n: useEntryState('n', () => 1), ...useEntryData(() => 1) }), options),
    )
    expect(await payloadOf(() => Promise.all([useRandom(), ...stores.map(use => use().load(1))]))).toEqual({ data: {} })
  })

  it.each([[[undefined, undefined]], [['a#use', 'b#use']]])('stay behind when two definitions from %j have one name', async (origins) => {
    const stores = origins.map(origin => defineCacheStore(() => ({}), { name: 'twin' }, origin))
    expect(await payloadOf(() => stores.map(use => use().get(1)))).toEqual({ data: {} })
    expect(takeWarnings()[0]).toContain('duplicate-name in store "twin"')
  })

  it('travel for one call site that ran twice, as after an edit', async () => {
    const [old, edited] = [1, 2].map(() => defineCacheStore(() => ({}), undefined, 'file#use'))
    const payload = await payloadOf(() => [old(), useRandom(), edited().get(1)])
    expect([...payload.cacheStores.stores]).toEqual([['file#use', { ids: [1] }]])
  })

  it('go to the first definition that has their name', async () => {
    openPage(await payloadOf(() => useRandom().get(1)))
    expect(useRandom().ids()).toEqual([1])
    expect(defineCacheStore(() => ({}), { name: 'random' })().ids()).toEqual([])
  })

  it('that the server\'s first look did not see join when hydration ends', async () => {
    const { payload } = await startServer().render(() => {
      useRandom().has(0)
      for (const id of [2, 3, 4]) useRandom().get(id)
      return () => useRandom().ids()
    }, { before: () => useRandom().get(1) })
    const endHydration = openPage(payload)
    const ids = computed(() => useRandom().ids())
    expect(ids.value).toEqual([1])
    expect(useRandom().has(2)).toBe(false)
    useRandom().get(3)
    expect(ids.value).toEqual([1, 3])
    expect(useRandom().remove(4)).toBe(false)
    endHydration()
    expect(ids.value).toEqual([1, 2, 3])

    openPage(payload)()
    expect(useRandom().ids()).toEqual([1, 2, 3, 4])
  })

  it('warn when the server lists one that the browser cannot know', async () => {
    const { render } = startServer()
    const list = (use, before) => render(() => () => use().ids().length, { before })
    const useOuter = defineCacheStore(id => ({ inner: useRandom().get(id) }))
    await list(useRandom, () => [useRandom().ids(), useOuter().get(1), useRandom().ids()])
    await render(() => () => null, { before: () => [useRandom().ids(), useRandom().get(1), useRandom().ids()] })
    expect(takeWarnings()).toEqual([])

    await list(useRandom, () => [useRandom().has(1), useRandom().get(1)])
    await list(useRandom, () => useRandom().get(Symbol('s')))
    for (const use of [{}, { name: 'secret', hydrate: false }].map(options => defineCacheStore(() => ({}), options))) await list(use, () => use().get(1))
    expect(takeWarnings()).toEqual(Array.from({ length: 4 }, () => expect.stringContaining('unrepeatable-ids')))
  })

  it('are dropped quietly when their record is absent', async () => {
    let list = ref([{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }])
    const use = defineRecordStore(indexBy(() => list.value), () => ({}), { name: 'records' })
    const payload = await payloadOf(() => [[1, 2, 3, 4].map(id => use().get(id)), list.value.pop()])
    expect(payload.cacheStores.stores.get('records').ids).toEqual([1, 2, 3])
    list = ref([{ id: 1 }])
    const endHydration = openPage(payload)
    expect(use().ids()).toEqual([1])
    list.value.push({ id: 2 })
    endHydration()
    expect(use().ids()).toEqual([1, 2])
    list.value.push({ id: 3 })
    expect(use().ids()).toEqual([1, 2])
  })

  it('count towards max before they are read', async () => {
    const use = defineCacheStore(() => ({}), { name: 'bounded', max: 2 })
    openPage(await payloadOf(() => [1, 2, 3].map(id => use().get(id))))()
    use()
    await settle()
    expect(use().ids()).toEqual([2, 3])
    use().get(4)
    await settle()
    expect(use().ids()).toEqual([3, 4])
    use().remove(3)
    use().get(5)
    await settle()
    expect(use().ids()).toEqual([4, 5])
  })
})

describe('the format', () => {
  // Pages in caches hold these. They must open in every later release.
  const version1 = () => ({
    data: { '$cs:thread:["a",1]:0': 'sent' },
    cacheStores: {
      version: 1,
      stores: new Map([['thread', { ids: [['a', 1]], known: 0, saved: new Map([[0, { state: new Map([['n', 5]]), data: ['$cs:thread:["a",1]:0'] }]]) }]]),
    },
  })
  const version2 = () => ({
    data: { '$cs2:thread': new Map([[0, [[['a', 1]], ['sent']]]]) },
    cacheStores: {
      version: 2,
      stores: new Map([['thread', { ids: [['a', 1]], known: 0, saved: new Map([[0, { state: new Map([['n', 5]]), keyless: 1 }]]) }]]),
    },
  })
  const defineThread = (n, text) => defineCacheStore(() => ({ n: useEntryState('n', () => n), ...useEntryData(() => text) }), { name: 'thread' })

  it('is written as version 2', async () => {
    const use = defineThread(5, 'sent')
    expect(await payloadOf(() => [use().ids(), use().load(['a', 1])][1])).toEqual(version2())
  })

  it('has a data store\'s own data under the empty key', async () => {
    const use = defineDataStore(id => `data ${id}`, undefined, { name: 'own' })
    expect((await payloadOf(() => use().load(1))).data).toEqual({ '$cs2:own': new Map([['', [[1], ['data 1']]]]) })
  })

  it('writes the ids of a store\'s data once', async () => {
    const use = defineThread(5, 'sent')
    const { data, cacheStores } = await payloadOf(() => Promise.all([use().load(1), use().load(2)]))
    expect(data['$cs2:thread'].get(0)[0]).toBe(cacheStores.stores.get('thread').ids)
  })

  it.each([[1, version1], [2, version2]])('is read as version %i', (_version, payload) => {
    const use = defineThread(0, 'fetched')
    openPage(payload())
    expect(use().get(['a', 1])).toMatchObject({ n: 5, data: 'sent', status: 'success' })
  })

  it.each([[1, version1], [2, version2]])('gives the data of a prerendered route of version %i, once', async (_version, payload) => {
    const use = defineThread(0, 'fetched')
    const routeData = payload().data
    openPage({ data: {} }, { prerendered: routeData })()
    expect(use().get(['a', 1])).toMatchObject({ n: 0, data: 'sent', status: 'success' })
    expect(routeData).toEqual({})
    use().remove(['a', 1])
    expect((await use().load(['a', 1])).data).toBe('fetched')
  })

  it('has the error of a failed load in version 1', () => {
    const payload = version1()
    payload.data = {}
    payload.cacheStores.stores.get('thread').saved.get(0).state.set('$cs:thread:["a",1]:0', 'masked')
    openPage(payload)
    expect(defineThread(0, 'fetched')().get(['a', 1])).toMatchObject({ status: 'error', error: 'masked' })
  })

  it('is ignored as any other version', () => {
    const use = defineThread(0, 'fetched')
    openPage({ data: {}, cacheStores: { ...version2().cacheStores, version: 3 } })()
    expect(use().ids()).toEqual([])
    expect(use().get(['a', 1]).n).toBe(0)
  })

  it.each([
    ['stores that are no Map', {}],
    ['no stores', undefined],
    ['an empty store', new Map([['thread', null]])],
    ['ids that are no list', new Map([['thread', { ids: 5 }]])],
    ['saved entries that are no Map', new Map([['thread', { ids: [1], saved: {} }]])],
  ])('is ignored, with a warning, when it has %s', (_damage, stores) => {
    openPage({ data: {}, cacheStores: { version: 2, stores } })
    expect(defineThread(0, 'fetched')().ids()).toEqual([])
    expect(takeWarnings()).toEqual([expect.stringContaining('bad-payload')])
  })

  it.each([[{}], [new Map([[0, null]])], [new Map([[0, [[['a', 1]]]]])]])('loads anew when a store\'s data is damaged', async (columns) => {
    openPage({ ...version2(), data: { '$cs2:thread': columns } })()
    expect((await defineThread(0, 'fetched')().load(['a', 1])).data).toBe('fetched')
  })
})

describe('entry state', () => {
  it('is the server\'s, until remove', async () => {
    let n
    openPage(await payloadOf(() => n = ++useRandom().get(1).n))
    expect(useRandom().get(1).n).toBe(n)
    useRandom().remove(1)
    expect(useRandom().get(1).n).toBeLessThan(1)
  })

  it('outlasts an automatic clear while it is unread', async () => {
    openPage(await payloadOf(() => [1, 2].map(id => useRandom().get(id).n = 5)))()
    const ids = computed(() => useRandom().ids())
    expect(ids.value).toEqual([1, 2])
    useRandom().unMount()
    expect(ids.value).toEqual([])
    expect(useRandom().get(1).n).toBe(5)
    useRandom().clear()
    expect(useRandom().get(2).n).toBeLessThan(1)
  })

  it.each([
    ['a function', () => {}],
    ['a symbol', Symbol('s')],
    ['an instance', [new AbortController()]],
  ])('names its store and key when it holds %s', async (_what, value) => {
    const use = defineCacheStore(() => ({ odd: useEntryState('odd', () => value) }), { name: 'strange' })
    await expect(payloadOf(() => use().get(3))).rejects.toThrow(
      /not-serialisable in store "strange".*state "odd" of id 3/,
    )
  })
})

describe('entry data', () => {
  function setUp() {
    const handler = vi.fn(async id => id === 'bad' ? Promise.reject(new Error('secret')) : id === 'none' ? undefined : `data ${id}`)
    return { handler, use: defineCacheStore(id => useEntryData(() => handler(id)), { name: 'remote' }) }
  }

  it('is not fetched again in the browser, until the entry ends', async () => {
    const { use, handler } = setUp()
    const payload = await payloadOf(async () => [await use().load('none'), (await use().load(1)).data += '!'])
    openPage(payload)
    expect((await use().load(1)).data).toBe('data 1!')
    expect(use().get('none').status).toBe('success')
    expect(handler.mock.calls.length).toBe(2)
    use().clear()
    expect(payload.data).toEqual({})
    expect((await use().load(1)).data).toBe('data 1')
  })

  it('is still there when a creator that threw is tried again', async () => {
    let failures = 0
    const use = defineCacheStore(() => {
      const load = useEntryData(() => 'sent')
      if (failures-- > 0) throw new Error('not yet')
      return load
    }, { name: 'retried' })
    openPage(await payloadOf(() => use().load(1)))
    failures = 1
    expect(() => use().get(1)).toThrow('not yet')
    expect(use().get(1).data).toBe('sent')
  })

  it('stays behind while it loads, and names its store when it cannot be serialised', async () => {
    const use = defineCacheStore(id => useEntryData(() => id === 'slow' ? new Promise(() => {}) : new WeakMap()), { name: 'odd' })
    expect((await payloadOf(() => void use().get('slow'))).data).toEqual({})
    await expect(payloadOf(() => use().load(1))).rejects.toThrow(/not-serialisable in store "odd".*the data of id 1/)
  })

  it('has a key for each load of an entry', async () => {
    const use = defineCacheStore(() => ({ a: useEntryData(() => 'a'), b: useEntryData(() => 'b') }), { name: 'two' })
    openPage(await payloadOf(() => use().load(1)))
    expect(use().get(1)).toMatchObject({ a: { data: 'a' }, b: { data: 'b' } })
  })

  it('comes from the prerendered page that the browser goes to', async () => {
    const { use, handler } = setUp()
    openPage({ data: {} }, { prerendered: (await payloadOf(() => use().load(1))).data })()
    expect(use().get(1).data).toBe('data 1')
    expect(handler.mock.calls.length).toBe(1)
  })

  it('keeps a failure, masked, until hydration ends', async () => {
    const { use, handler } = setUp()
    const endHydration = openPage(await payloadOf(() => expect(use().load('bad')).rejects.toThrow('secret')))
    await expect(use().load('bad')).rejects.toBe('masked')
    expect(use().get('bad').status).toBe('error')
    expect(use().get('bad').error).toBe('masked')
    expect(handler.mock.calls.length).toBe(1)
    endHydration()
    await expect(use().load('bad')).rejects.toThrow('secret')
  })

  it.each(['data', 'status'])('warns when a template reads %s before it arrives, and then stays behind', async (member) => {
    const { use } = setUp()
    const Early = textComponent(() => () => use().get(1)[member])
    const Slow = { setup: () => settle().then(() => () => null) }
    const { payload } = await startServer().render(() => () => [h(Early), h(Slow)])
    expect(payload.data).toEqual({})
    expect(takeWarnings()).toEqual([expect.stringMatching(/still-loading in store "remote".*id 1 .*await store\.load\(id\)/)])

    const Waiting = { setup: () => use().load(1).then(entry => () => entry.data) }
    const { data } = (await startServer().render(() => () => [h(Early), h(Waiting)])).payload
    expect(data['$cs2:remote'].get(0)).toEqual([[1], ['data 1']])
    expect(takeWarnings()).toHaveLength(1)
  })

  it('does not warn for a read in setup or in a helper', async () => {
    const { use } = setUp()
    const { text } = await startServer().render(async () => {
      if (use().get(1).status === 'pending') await use().load(1)
      return () => use().get(1).data
    }, { before: () => use().get(2).status })
    expect(text).toBe('data 1')
  })
})

describe('a family', () => {
  const sendCarts = (...ids) => payloadOf(() => ids.map(id => useCart().get(id).count = 5), [createPinia()])

  it('hydrates through Pinia, and takes unread state with it when it ends', async () => {
    const pinia = openWithPinia(await sendCarts(1, 2, 3))
    expect(useCart().get(1).count).toBe(5)
    useCart().remove(1)
    useCart().remove(2)
    expect(Object.keys(pinia.state.value)).toEqual(['cart/1', 'cart/3'])
    await nextTick()
    expect(Object.keys(pinia.state.value)).toEqual(['cart/3'])
  })

  it('takes unread state out of Pinia on an automatic clear, and still has it for a late reader', async () => {
    const pinia = openWithPinia(await sendCarts(1))
    useCart().unMount()
    useCart().unMount()
    expect({ ...pinia.state.value }).toEqual({})
    expect(useCart().get(1).count).toBe(5)
  })

  it('keeps removed, private and unnamed stores out of Pinia\'s payload', async () => {
    const payload = await payloadOf(() => {
      useCart().get(1).$dispose()
      useCart().get(Symbol('s'))
      defineCart({ name: 'private', hydrate: false })().get(2)
      defineCart()().get(3)
    }, [createPinia()])
    expect(Object.keys(payload.pinia)).toEqual([])
    expect(payload.cacheStores).toBeUndefined()
  })
})

it.each([true, false])('leaves nothing in the payload after clearCacheStores, with stores opened: %s', async (opened) => {
  const useRemote = defineCacheStore(() => useEntryData(() => 'private'), { name: 'remote' })
  const useBare = defineCacheStore(() => ({}), { name: 'bare' })
  const stores = [useRandom, useCart, useRemote, useBare]
  const payload = await payloadOf(() => Promise.all(stores.map(use => use().load(1))), [createPinia()])
  payload.data.other = 'kept'
  openWithPinia(payload)
  if (opened) for (const use of stores) use().get(1)
  clearCacheStores()
  await nextTick()
  expect(payload).toEqual({ data: { other: 'kept' }, pinia: {} })
  expect(stores.flatMap(use => use().ids())).toEqual([])
})

it('sends the data that a load had before its refresh failed, with the error', async () => {
  const loader = vi.fn().mockResolvedValueOnce('first').mockRejectedValue(new Error('down'))
  const use = defineDataStore(loader, undefined, { name: 'kept' })
  openPage(await payloadOf(async () => (await use().load(1)).refresh()))
  expect(use().get(1)).toMatchObject({ data: 'first', status: 'error', error: 'masked' })
})
