// Waiting for loads, on both sides, and what a server does with them.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { h, KeepAlive, nextTick, ref, watch } from 'vue'
import { defineCacheStore, defineDataStore, defineListStore, inBatches, useEntryData } from '../../src/runtime/index.ts'
import { whenAll } from '../../src/runtime/core/features.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualList, manualLoader, nextTurn, page } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { after, inScope, mount, pass, settle, show, textComponent } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

it('makes no promise where there is nothing to wait for, and no second one for a single wait', () => {
  const wait = Promise.resolve()
  expect([whenAll([]), whenAll([undefined]), whenAll([undefined, undefined])]).toEqual([undefined, undefined, undefined])
  expect(whenAll([wait])).toBe(wait)
})

describe('an awaited entry that ends in mid-load', () => {
  it('restarts no next page, no load that has not left, and nothing for a component', async () => {
    const { lists, pages, answerPage } = manualList()
    const list = lists.get('all')
    await answerPage(page([1], 'b'))
    list.loadMore()
    const awaited = manualDataStore()
    const idle = manualDataStore()
    idle.store.setData(1, 'put')
    awaited.store.load(1)
    awaited.store.remove(1)
    await settle()
    expect(pages.map(call => call.signal.aborted)).toEqual([false, false])

    idle.store.get(2)
    mount(() => awaited.store.load(1) && (() => null))
    awaited.store.remove(1)
    await settle()
    expect(idle.calls).toHaveLength(1)
  })

  it('restarts nothing when it has loaded', async () => {
    const [other, awaited] = [manualDataStore(), manualDataStore()]
    other.store.get(1)
    awaited.store.load(1)
    await awaited.answer(1, 'data')
    expect(other.calls).toHaveLength(1)
  })
})

describe('load', () => {
  it('in a write\'s request may wait for the id\'s own first load', async () => {
    const { store, answer } = manualDataStore()
    const writing = store.mutate(1, { request: async () => `${(await store.load(1)).data}!` })
    await answer(1, 'loaded')
    expect(await writing).toBe('loaded!')
  })

  it('works in a batch\'s function outside any store', async () => {
    const use = defineDataStore(async id => ({ id }), ({ id }, own) => ({ self: own.get(() => id) }))
    expect(await inBatches(ids => Promise.all(ids.map(async id => (await use().load(id)).data)))(1)).toEqual({ id: 1 })
  })

  it('in a loader waits for a slow dependent that began earlier', async () => {
    vi.useFakeTimers()
    const useAuthor = defineDataStore(() => after(3000, 'ada'))
    const usePost = defineDataStore(() => 'post', () => ({ author: useAuthor().get(() => 'a') }))
    useAuthor().get('a')
    const credits = defineDataStore(async () => (await usePost().load(1)).author.data)().get(1)
    await pass(3000)
    expect(credits.data).toBe('ada')
  })

  it('outside a component waits a second for such a dependent, and starts nothing behind it', async () => {
    vi.useFakeTimers()
    const useTeam = defineDataStore(() => after(5000))
    const useAuthor = defineDataStore(() => after(3000, 'team'), ({ data }) => ({ team: useTeam().get(data) }))
    const usePost = defineDataStore(() => 'post', () => ({ author: useAuthor().get(() => 'a') }))
    useAuthor().get('a')
    const done = vi.fn()
    usePost().load(1).then(done)
    await pass(999)
    expect(done).not.toHaveBeenCalled()
    await pass(1)
    expect(done).toHaveBeenCalled()
  })

  it('goes on waiting while a dependent\'s dependent that it has started is loading', async () => {
    vi.useFakeTimers()
    const useTeam = defineDataStore(() => after(2500, 'team'))
    const useAuthor = defineDataStore(() => 1, ({ data }) => ({ team: useTeam().get(data) }))
    const usePost = defineDataStore(() => 'post', () => ({ author: useAuthor().get(() => 'a') }))
    const done = vi.fn(post => post.author.team.data)
    usePost().load(1).then(done)
    await pass(2500)
    expect(done).toHaveLastReturnedWith('team')
  })

  it('goes on waiting for its own slow load that began earlier, and then for its dependent', async () => {
    vi.useFakeTimers()
    const useAuthor = defineDataStore(() => after(500, 'ada'))
    const usePost = defineDataStore(() => after(1500, 'a'), ({ data }) => ({ author: useAuthor().get(data) }))
    usePost().get(1)
    const done = vi.fn(post => post.author.data)
    usePost().load(1).then(done)
    await pass(2000)
    expect(done).toHaveLastReturnedWith('ada')
  })

  it('waits for the dependents again at a later call', async () => {
    const authors = manualDataStore()
    const posts = defineDataStore(() => 'post', () => ({ author: authors.use().get(() => 'a') }))()
    posts.load(1)
    await authors.answer('a', 'old')
    authors.store.invalidate()
    const loading = posts.load(1)
    await authors.answer('a', 'new')
    expect((await loading).author.data).toBe('new')
  })

  it('starts the load that a parked page awaits, and fires none of its watchers for an invalidation', async () => {
    const { use, store, asked, answer } = manualDataStore(({ data }) => ({ own: () => data }))
    const [isShown, id, watcher] = [ref(true), ref(1), vi.fn()]
    const Page = textComponent(() => {
      watch(use().get(1).own(), watcher)
      return () => void use().load(id.value)
    })
    mount(() => () => h(KeepAlive, () => isShown.value ? h(Page) : null))
    await answer(1, 'data')
    isShown.value = false
    await settle()
    id.value = 2
    await settle()
    await store.invalidate(1)
    await settle()
    expect([asked(), watcher.mock.calls.length]).toEqual([[1, 2], 1])
    store.clear()
  })

  it('does not wait for a reload in the background, unless that is all there is', async () => {
    const { store, refuse, answer } = manualDataStore(undefined, { staleTime: 0 })
    show(() => store.get(1).data)
    await refuse(1, 'down')
    window.dispatchEvent(new Event('focus'))
    const loading = store.load(1)
    await answer(1, 'data')
    expect((await loading).data).toBe('data')
    store.clear()
  })
})

describe('a creator that throws', () => {
  function setUp() {
    const manual = manualLoader()
    const scene = { ...manual, isBroken: true }
    const use = defineDataStore(manual.loader, ({ data }) => {
      void data.value
      if (scene.isBroken) throw new Error('broken')
      return {}
    })
    use().setData(1, 'put')
    return Object.assign(scene, { store: use() })
  }

  it('leaves the data that was put in fresh', () => {
    const scene = setUp()
    expect(() => scene.store.get(1)).toThrow('broken')
    scene.isBroken = false
    expect([scene.store.get(1).data, scene.calls]).toEqual(['put', []])
  })

  it('has its load aborted, which the next entry makes again', () => {
    const scene = setUp()
    scene.store.invalidate(1)
    expect(() => scene.store.get(1)).toThrow('broken')
    scene.isBroken = false
    scene.store.get(1)
    expect(scene.calls.map(call => call.signal.aborted)).toEqual([true, false])
  })
})

describe('on a server', () => {
  const payloadOf = async use => (await startServer().render(async () => await use() && (() => null))).payload

  it.each(['peek', 'setData', 'isSaving', 'mutate', 'deleteData'])('%s is refused in another request', async (method) => {
    const { request } = startServer()
    const use = defineDataStore(() => 1)
    await request(() => {
      const store = use()
      return request(() => expect((async () => store[method](1, { request() {} }))()).rejects.toMatchObject({ code: 'foreign-request' }))
    })
  })

  it('an entry\'s refresh, loadMore and insert are refused in another request', async () => {
    const { request } = startServer()
    const use = defineListStore(defineDataStore(() => 1), () => [])
    await request(async () => {
      const { refresh, loadMore, insert } = await use().load(1)
      for (const call of [refresh, loadMore, insert]) await request(() => expect(call()).rejects.toMatchObject({ code: 'foreign-request' }))
    })
  })

  it('an invalidation reloads an entry that nothing reads, and no id without one', async () => {
    const { loader, asked, answer } = manualLoader()
    const use = defineDataStore(loader)
    await startServer().request(async () => {
      use().get(1)
      use().setData(2, 'put')
      await answer(1, 'data')
      use().invalidate()
      await settle()
    })
    expect(asked()).toEqual([1, 1])
  })

  it('nothing backs off, and no page is guarded', async () => {
    const loader = vi.fn(() => Promise.reject('down'))
    const use = defineDataStore(loader)
    const listen = vi.spyOn(globalThis, 'addEventListener')
    await startServer().render(() => {
      for (const _write of [1, 2]) use().mutate(2, { request: nextTurn }).catch(() => {})
      return () => h({ setup: () => use().load(1).catch(() => () => null) })
    }, { async before() {
      for (const _attempt of [1, 2, 3]) await use().load(1).catch(() => {})
    } })
    expect([loader.mock.calls.length, listen.mock.calls]).toEqual([4, []])
  })

  it('a visitor who leaves fails the loads under way and all later ones, and no finished one', async () => {
    const { loader, calls, answer } = manualLoader()
    const use = defineDataStore(loader)
    const statuses = await startServer().request(async ({ leave }) => {
      for (const id of [1, 2]) use().get(id)
      await answer(1, 'data')
      leave()
      return [1, 2, 3].map(id => use().get(id).error?.statusCode)
    })
    expect([statuses, calls.map(call => call.signal.aborted)]).toEqual([[undefined, 499, 499], [false, true]])
  })

  it('the payload has the keys of useEntryData as they are, but for the empty one in a data store', async () => {
    const creator = () => ({ a: useEntryData('', () => 1), b: useEntryData('b', () => 2) })
    const [plain, data] = [defineCacheStore(creator, { name: 'plain' }), defineDataStore(() => 0, creator, { name: 'data' })]
    const payload = await payloadOf(() => Promise.all([plain().load(1), data().load(1)]))
    expect(Object.values(payload.data).map(columns => [...columns.keys()])).toEqual([['', 'b'], ['', null, 'b']])
    expect(payload.cacheStores.stores.get('data').saved).toBeUndefined()
  })

  it('the payload has the time of the oldest value, only with a staleTime', async () => {
    vi.useFakeTimers({ now: 5000, toFake: ['Date'] })
    const use = defineDataStore(() => vi.setSystemTime(Date.now() + 1000) && 'data', undefined, { name: 'aging', staleTime: 1 })
    const payload = await payloadOf(() => Promise.all([use().load(1), use().load(2)]))
    expect(payload.data['$cs2:aging'].get('')[2]).toBe(5000)
  })

  it('a handler of useEntryData and a write\'s request get no more than their context', async () => {
    const handler = vi.fn()
    await defineCacheStore(() => useEntryData(handler))().load(1)
    expect(handler.mock.calls[0]).toHaveLength(1)
    await defineDataStore(() => 1)().mutate(1, { request: handler })
    await defineDataStore(() => 1)().deleteData(1, handler)
    expect(handler.mock.calls.map(args => args.length)).toEqual([1, 1, 1])
  })
})

describe('a load that the server showed pending', () => {
  async function setUp(loader) {
    const use = defineDataStore(loader, undefined, { name: 'early' })
    const Early = textComponent(() => () => `${use().get(1).status} ${use().get(1).error} ${use().get(1).data}`)
    const Late = { setup: () => use().load(1).catch(() => {}).then(() => () => null) }
    const { html, payload } = await startServer().render(() => () => [h(Early), h(Late)])
    takeWarnings()
    return { use, Early, html, endHydration: openPage(payload) }
  }

  it('hides its failure until hydration is over', async () => {
    const { use, endHydration } = await setUp(() => Promise.reject('down'))
    const entry = use().get(1)
    expect([entry.status, entry.error]).toEqual(['pending', undefined])
    endHydration()
    expect([entry.status, entry.error]).toEqual(['error', 'masked'])
  })

  it('hydrates its template in place', async () => {
    const { Early } = await setUp(async () => 'data')
    const { element } = hydrate('<i id="from-server">pending undefined undefined</i>', () => () => h(Early))
    expect(element.firstChild.id).toBe('from-server')
  })

  it.each([
    ['setData', store => store.setData(1, 'new')],
    ['a patch', store => store.setData(1, () => 'new')],
    ['a write', store => store.mutate(1, { optimistic: () => 'new', request: () => new Promise(() => {}) })],
  ])('shows %s at once', async (_change, change) => {
    const { use } = await setUp(async () => 'data')
    change(use())
    expect(use().get(1)).toMatchObject({ data: 'new', status: 'success' })
  })

  it('lets its waiters go when it is removed', async () => {
    vi.useFakeTimers()
    const { use } = await setUp(async () => 'data')
    const loading = use().load(1)
    use().remove(1)
    expect((await loading).status).toBe('idle')
  })

  it('is not held once the page has hydrated', async () => {
    const { use, endHydration } = await setUp(async () => 'data')
    endHydration()
    expect(use().get(1).data).toBe('data')
  })
})

describe('backing off', () => {
  async function failThrice() {
    vi.useFakeTimers()
    const manual = manualDataStore(undefined, { name: 'looping' })
    for (const _attempt of [1, 2, 3]) {
      manual.store.get(1).refresh()
      await manual.refuse(1, 'down')
    }
    manual.calls.length = 0
    return manual
  }

  it('lets a new user retry again when the delay is over', async () => {
    const { use, calls } = await failThrice()
    await pass(999)
    inScope(() => use().get(1))
    expect([calls.length, takeWarnings().length]).toEqual([0, 1])
    await pass(1)
    inScope(() => use().get(1))
    expect(calls).toHaveLength(1)
  })

  it('waits no longer when the clock is set back', async () => {
    const { store, calls } = await failThrice()
    vi.setSystemTime(Date.now() - 3_600_000)
    mount(() => store.load(1) && (() => null))
    mount(() => store.load(1) && (() => null))
    await pass(999)
    expect(calls).toEqual([])
    await pass(1)
    expect(calls).toHaveLength(1)
    store.clear()
    takeWarnings()
  })

  it('does not count entries that end with no load under way', async () => {
    const { store, calls } = manualDataStore()
    for (const _round of [1, 2, 3]) {
      store.setData(1, 'put')
      show(() => store.peek(1))
      store.clear()
      await nextTick()
    }
    show(() => store.get(1).data)
    expect(calls).toHaveLength(1)
  })

  it('forgets all ids when it has ten thousand', async () => {
    const { store, calls } = await failThrice()
    for (let id = 2; id < 10_002; id++) store.remove(store.get(id) && id)
    calls.length = 0
    mount(() => store.get(1) && (() => null))
    expect(calls).toHaveLength(1)
  })
})
