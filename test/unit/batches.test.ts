import { AsyncResource } from 'node:async_hooks'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { h, inject, useId } from 'vue'
import { cacheStorePlugin, defineCacheStore, defineDataStore, inBatches, useEntryData } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { takeWarnings } from '../support/console.ts'
import { manualLoader, nextTurn } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, mount, settle, textComponent } from '../support/unit.ts'

const range = count => Array.from({ length: count }, (_, id) => id)

function setUp(options?) {
  const { calls, loader } = manualLoader()
  const batched = inBatches(loader, options)
  return { calls, batched, store: defineDataStore(batched, undefined, { name: 'accounts' })() }
}

async function errorAfter(answer, options?) {
  const { store, calls } = setUp(options)
  const entry = store.get(1)
  await nextTurn()
  calls[0].resolve(answer)
  await settle()
  return entry.error
}

describe('inBatches', () => {
  it('sends the ids of one turn in one call, and matches the answer by key', async () => {
    const { store, calls } = setUp({ key: 'code' })
    const first = store.get('a')
    await settle()
    const second = store.get('b')
    await nextTurn()
    store.get('c')
    await nextTurn()
    expect(calls.map(call => call.id)).toEqual([['a', 'b'], ['c']])
    calls[0].resolve([{ code: 'b', n: 2 }, null, { code: 'a', n: 1 }, { code: 'a', n: 3 }, { code: 'unasked' }])
    await settle()
    expect(first.data.n).toBe(1)
    expect(second.data.n).toBe(2)
    expect(store.has('unasked')).toBe(false)
  })

  it('takes a Map, with ids that compare by value', async () => {
    const store = defineDataStore(inBatches(ids => new Map(ids.map(id => [[...id], id.join('/')]))))()
    expect((await store.load(['issue', 7])).data).toBe('issue/7')
  })

  it.each([[undefined, 201, [100, 100, 1]], [2, 4, [2, 2]], [Infinity, 300, [300]]])('splits a turn with the size %s', async (size, count, sizes) => {
    const { store, calls } = setUp({ size })
    for (const id of range(count)) store.get(id)
    await nextTurn()
    expect(calls.map(call => call.id.length)).toEqual(sizes)
  })

  it('asks once for an id that two loads want', async () => {
    const { store, batched, calls } = setUp()
    const entries = [store.get(1), defineCacheStore(id => useEntryData(context => batched(id, context)))().get(1)]
    await nextTurn()
    expect(calls[0].id).toEqual([1])
    calls[0].resolve([{ id: 1 }])
    await settle()
    expect(entries.map(entry => entry.data)).toEqual([{ id: 1 }, { id: 1 }])
  })

  it('fails an id that the answer lacks alone, as a 404', async () => {
    const { store, calls } = setUp()
    const [found, missing] = [store.get(1), store.get(2)]
    await nextTurn()
    calls[0].resolve([{ id: 1 }])
    await settle()
    expect(found.status).toBe('success')
    expect(missing.error).toMatchObject({
      code: 'not-in-batch',
      statusCode: 404,
      statusMessage: 'Not Found',
      statusText: 'Not Found',
      message: expect.stringMatching(/"accounts".*id 2/),
    })
  })

  it('fails the ids of a batch that fails, and load tries them again', async () => {
    const { store, calls } = setUp()
    const entries = [store.get(1), store.get(2)]
    await nextTurn()
    calls[0].reject('down')
    await settle()
    expect(entries.map(entry => entry.error)).toEqual(['down', 'down'])
    const retry = Promise.all([store.load(1), store.load(2)])
    await nextTurn()
    calls[1].resolve([{ id: 1 }, { id: 2 }])
    await retry
    expect(entries.map(entry => entry.status)).toEqual(['success', 'success'])
  })

  it('leaves out ids that are no longer wanted, and aborts when none is', async () => {
    const { store, calls } = setUp()
    for (const id of [1, 2, 3]) store.get(id)
    store.setData(3, 'put')
    await nextTurn()
    expect(calls[0].id).toEqual([1, 2])
    store.remove(1)
    expect(calls[0].signal.aborted).toBe(false)
    store.remove(2)
    expect(calls[0].signal.aborted).toBe(true)

    store.get(4)
    store.remove(4)
    await nextTurn()
    expect(calls).toHaveLength(1)
  })

  it('works after an await in another loader, by its signal', async () => {
    const { batched, calls } = setUp()
    const store = defineDataStore(async (id, { signal }) => batched(await id, { signal }))()
    for (const id of [1, 2, 3]) store.get(id)
    store.remove(3)
    await settle()
    await nextTurn()
    expect(calls[0].id).toEqual([1, 2])
    store.clear()
    expect(calls[0].signal.aborted).toBe(true)
  })

  it.each([
    ['with', setImmediate, 'immediate'],
    ['without', undefined, 'timer'],
  ])('waits for the end of the turn %s setImmediate', async (_what, available, used) => {
    const calls = []
    vi.stubGlobal('setImmediate', available && (fn => calls.push('immediate') && available(fn)))
    const realTimer = setTimeout
    vi.stubGlobal('setTimeout', (fn, ms) => (ms || calls.push('timer')) && realTimer(fn, ms))
    onTestFinished(() => vi.unstubAllGlobals())
    await defineDataStore(inBatches(ids => ids.map(id => ({ id }))))().load(1)
    expect(calls).toEqual([used])
  })

  it('can be called on its own, and rejects when its signal aborts', async () => {
    const batched = inBatches(ids => ids.map(id => ({ id })))
    const controller = new AbortController()
    const aborted = expect(batched(2, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' })
    controller.abort()
    await aborted
    expect(await batched(1)).toEqual({ id: 1 })
  })

  it('gives a wrapper\'s own signal its say, and each of two calls its abort', async () => {
    const { batched, calls } = setUp()
    const own = new AbortController()
    const store = defineDataStore((id, context) =>
      Promise.allSettled([batched(id, context), batched(id + 1, context), batched(id + 2, { signal: own.signal })]),
    )()
    store.get(1)
    store.clear()
    await nextTurn()
    expect(calls[0].id).toEqual([3])
  })

  it('tells development tools of each batch and its outcome', async () => {
    const outcomes = []
    defaultRegistry().onBatch = wishes => outcome => outcomes.push([wishes.map(wish => wish.id), outcome])
    const store = defineDataStore(inBatches(ids => ids[0] ? Promise.reject('down') : [{ id: 0 }]))()
    await store.load(0)
    await store.load(1).catch(() => {})
    expect(outcomes).toEqual([[[0], { records: new Map([[0, { id: 0 }]]) }], [[1], { error: 'down' }]])
  })

  it('does not speak of twins for an id that is only missing, or is there beside its twin', async () => {
    const store = defineDataStore(inBatches(() => new Map([[7, 'a'], ['7', 'b'], [undefined, 'c']])))()
    expect((await Promise.allSettled([7, 8, ['list']].map(store.load))).map(outcome => outcome.status)).toEqual(['fulfilled', 'rejected', 'rejected'])
  })

  it('runs in its app', async () => {
    mount(() => () => null, cacheStorePlugin).app.provide('api', 'v1')
    const store = defineDataStore(inBatches(ids => ids.map(id => ({ id, api: inject('api') }))))()
    expect((await store.load(1)).data.api).toBe('v1')
  })

  it.each([[{ items: [] }], [undefined], ['text']])('refuses the answer %j', async (answer) => {
    expect(await errorAfter(answer)).toMatchObject({ code: 'bad-batch', message: expect.stringContaining('"accounts"') })
  })

  it.each([[{ name: 'no key' }], [5]])('refuses the record %j', async (record) => {
    expect(await errorAfter([record], { key: 'code' })).toMatchObject({ code: 'bad-batch-record', message: expect.stringMatching(/"accounts".*"code"/) })
  })

  it.each([0, -1, 1.5, '10', Number.NaN, null])('refuses the size %s when its store is defined', (size) => {
    expectCode(() => setUp({ size }), 'bad-option', '"accounts"', 'size')
  })

  it('refuses a bad size at the first load when another function wraps it', async () => {
    const batched = inBatches(() => [], { size: 0 })
    await expect(
      defineDataStore((id, context) => batched(id, context), undefined, { name: 'wrapped' })().load(1),
    ).rejects.toThrow(/bad-option in store "wrapped"/)
  })

  it('refuses something other than a function', () => {
    expectCode(() => defineDataStore(inBatches('/api')), 'bad-definition', 'inBatches')
  })

  it.each([[7, '7'], ['7', 7]])('says so in development when %j is answered with %j', async (id, twin) => {
    const store = defineDataStore(inBatches(() => [{ id: twin }]), undefined, { name: 'twins' })()
    await expect(store.load(id)).rejects.toMatchObject({ statusCode: 404 })
    expect(takeWarnings()).toEqual([expect.stringMatching(/batch-id-type in store "twins"/)])
  })
})

describe('a page of rows with dependent authors', () => {
  function definePage() {
    const fetch = vi.fn((table, ids) => ids.filter(id => id !== 13).map(id => ({ id, authorId: id % 7, name: `${table}${id}` })))
    const useAuthor = defineDataStore(inBatches(ids => fetch('author', ids)), undefined, { name: 'authors' })
    const usePost = defineDataStore(
      inBatches(ids => fetch('post', ids)),
      ({ data }) => ({ author: useAuthor().get(() => data.value?.authorId) }),
      { name: 'posts' },
    )
    const Row = textComponent((props) => {
      const post = usePost().get(() => props.id)
      const id = useId()
      return () => `${id}:${post.error ? 'failed' : `${post.data?.name} by ${post.author.data?.name}`};`
    })
    return { fetch, usePost, setup: () => () => h('div', range(40).map(id => h(Row, { id }))) }
  }

  it('makes two requests on the server and none while it hydrates, and one failure stays in its row', async () => {
    const { fetch, setup } = definePage()
    const { html, text, payload } = await startServer().render(setup)
    expect(text).toMatch(/post12 by author5;[^;]*:failed;[^;]*post14 by author0/)
    expect(fetch).toHaveBeenCalledTimes(2)

    const endHydration = openPage(payload)
    const page = hydrate(html, setup)
    endHydration()
    await nextTurn()
    expect(page.text()).toBe(text)
    expect(fetch).toHaveBeenCalledTimes(2)
  })

  it('makes the server wait for each entry that one setup takes', async () => {
    const { usePost } = definePage()
    const setup = () => {
      const posts = [usePost().get(1), usePost().get(() => 2)]
      return () => posts.map(post => post.author.data.name).join()
    }
    expect((await startServer().render(setup)).text).toBe('author1,author2')
  })

  it('makes the server wait for the slowest of them', async () => {
    const use = defineDataStore(id => id === 'slow' ? nextTurn().then(() => id) : id)
    const setup = () => {
      const entries = ['quick', 'slow'].map(id => use().get(id))
      return () => entries.map(entry => entry.data).join()
    }
    expect((await startServer().render(setup)).text).toBe('quick,slow')
  })

  it('does not make another request\'s component wait', async () => {
    const { request, render } = startServer()
    const useSlow = defineDataStore(() => new Promise(() => {}))
    const inOtherRequest = await request(({ event }) => event.waitUntil(new Promise(() => {})) ?? AsyncResource.bind(fn => fn()))
    expect((await render(() => inOtherRequest(() => useSlow().get(1)) && (() => 'done'))).text).toBe('done')
  })

  it('makes two requests in the browser', async () => {
    const { fetch, setup } = definePage()
    const { text } = mount(setup)
    await expect.poll(text).toContain('post39 by author4')
    expect(fetch).toHaveBeenCalledTimes(2)
  })

  it('never puts the ids of two requests in one batch', async () => {
    const { fetch, usePost } = definePage()
    const { request } = startServer()
    const shared = settle()
    await Promise.all(range(200).map(user => request(async () => {
      await shared
      await Promise.all([usePost().load(100 + user * 2), usePost().load(101 + user * 2)])
    })))
    expect(fetch.mock.calls.filter(([table]) => table === 'post').map(([, ids]) => ids)).toEqual(range(200).map(user => [100 + user * 2, 101 + user * 2]))
  })
})
