// The rules that decide which value counts, and when a load is made.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, ref, watch } from 'vue'
import {
  clearCacheStores, defineCacheStore, defineDataStore, defineRecordStore, inBatches, indexBy, invalidateCacheStores, useEntryData,
} from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualLoader, nextTurn } from '../support/loads.ts'
import { openPage, startServer } from '../support/requests.ts'
import { after, inScope, mount, pass, settle, show, textComponent } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

async function shownStore() {
  const manual = manualDataStore()
  const entry = manual.store.get(1)
  show(() => entry.data)
  await manual.answer(1, 'old')
  manual.calls.length = 0
  return { ...manual, entry }
}

describe('a patch', () => {
  it.each(['in the same tick', 'later'])('shows, and the reload of an invalidation still happens, when it comes %s', async (when) => {
    const { store, entry, answer, calls } = await shownStore()
    const invalidating = store.invalidate(1)
    if (when === 'later') await settle()
    store.setData(1, old => `${old} patched`)
    await settle()
    expect(entry).toMatchObject({ data: 'old patched', status: 'pending' })
    // A request that left before the patch may have it or lack it, so one more follows.
    const count = when === 'later' ? 2 : 1
    for (let round = 0; round < count; round++) await answer(1, 'new')
    await invalidating
    expect([entry.data, calls.length]).toEqual(['new', count])
  })

  it('leaves an unread id out of date', async () => {
    const { store, asked } = manualDataStore()
    store.setData(1, 'old')
    store.invalidate(1)
    store.invalidate(2)
    for (const id of [1, 2]) store.setData(id, () => 'patched')
    expect([store.get(1).data, store.get(2).data, asked()]).toEqual(['patched', 'patched', [1, 2]])
  })

  it('leaves a fresh id fresh, also after a clear', async () => {
    const { store, calls } = await shownStore()
    store.setData(1, old => `${old}!`)
    await settle()
    expect(calls).toEqual([])
    const other = manualDataStore()
    other.store.clear()
    other.store.setData(1, () => 'made')
    expect([other.store.get(1).data, other.calls]).toEqual(['made', []])
  })

  it('is not undone by a load that began before it and may not be aborted', async () => {
    const { store, entry, calls } = await shownStore()
    entry.refresh()
    store.invalidate(1)
    await settle()
    store.setData(1, () => 'patched')
    calls[1].resolve('without the patch')
    await settle()
    expect([entry.data, calls.length]).toEqual(['patched', 2])
  })

  it('that returns the old value changes nothing', async () => {
    const { store, entry, calls, answer } = await shownStore()
    entry.refresh()
    store.setData(1, old => old)
    await answer(1, 'new')
    expect([entry.data, calls.length]).toEqual(['new', 1])
  })
})

describe('invalidations', () => {
  it('of one tick make one request, which sees the state after the last', async () => {
    let filter = 0
    const loader = vi.fn(() => filter)
    const store = defineDataStore(loader)()
    show(() => store.get(1).data)
    await settle()
    await Promise.all([1, 2, 3].map(() => [store.invalidate(1), filter++][0]))
    expect([loader.mock.calls.length, store.get(1).data]).toEqual([2, 3])
  })

  it('in a stream let data arrive and their callers go on, and the last one counts', async () => {
    vi.useFakeTimers()
    let version = 0
    const loader = vi.fn(() => after(100, version))
    const store = defineDataStore(loader)()
    const seen = show(() => store.get(1).data)
    let resolved = 0
    for (version = 1; version <= 20; version++) {
      store.invalidate(1).then(() => resolved++)
      await pass(40)
    }
    version = 20
    expect(seen.length).toBeGreaterThan(6)
    expect(resolved).toBeGreaterThan(14)
    await pass(200)
    expect([seen.at(-1), resolved]).toEqual([20, 20])
    expect(loader.mock.calls.length).toBeLessThanOrEqual(10)
  })

  it('abort a load again once the data has been fresh', async () => {
    const { store, entry, calls, answer } = await shownStore()
    for (const _round of [1, 2]) {
      entry.refresh()
      store.invalidate(1)
      await settle()
      await answer(1, 'new')
    }
    expect(calls.map(call => call.signal.aborted)).toEqual([true, false, true, false])
  })

  it('reach every store with invalidateCacheStores, also one that is still in the payload', async () => {
    const manual = manualLoader()
    const useUnused = defineDataStore(manual.loader, undefined, { name: 'unused' })
    openPage((await startServer().render(() => useUnused().setData(1, 'sent') ?? (() => null))).payload)()
    let version = 0
    const stores = [defineDataStore(() => version)(), defineCacheStore(() => useEntryData(() => version))()]
    const seen = show(() => stores.map(store => store.get(1).data).join())
    await settle()
    version++
    await invalidateCacheStores()
    expect(stores.map(store => store.get(1).data)).toEqual([1, 1])
    expect([seen.at(-1), useUnused().get(1).data, manual.asked()]).toEqual(['1,1', 'sent', [1]])
  })

  it('reload an entry on the server, and keep an unread id\'s old data out of the page', async () => {
    let version = 0
    const use = defineDataStore(() => ++version, undefined, { name: 'server' })
    const { payload } = await startServer().render(async () => {
      await use().load(1)
      use().setData(2, 'old')
      await use().invalidate()
      return () => null
    })
    expect(payload.data['$cs2:server'].get('')).toEqual([[1], [2]])
  })
})

describe('what the module starts by itself backs off:', () => {
  const failing = (reason = 'down') => vi.fn(() => after(10).then(() => Promise.reject(reason)))
  const expectLoopWarning = () => expect(takeWarnings()).toEqual([expect.stringMatching(/request-loop in store "looping".*Id \d/)])

  it('a child that a spinner replaces while it retries', async () => {
    vi.useFakeTimers()
    const loader = failing()
    const useAuthor = defineDataStore(loader, undefined, { name: 'looping' })
    const usePost = defineDataStore(() => 'post', () => ({ author: useAuthor().get(() => 1) }))
    const post = usePost().get(1)
    const Child = textComponent(() => () => useAuthor().get(1).error)
    const status = computed(() => post.author.status)
    void status.value
    const { text } = mount(() => () => status.value === 'pending' ? 'wait' : h(Child))
    await pass(2000)
    expect([loader.mock.calls.length, text()]).toEqual([3, 'down'])
    expectLoopWarning()
  })

  it('a setup that awaits load, and is mounted again at each failure', async () => {
    vi.useFakeTimers()
    const loader = failing()
    const use = defineDataStore(loader, undefined, { name: 'looping' })
    const attempt = ref(0)
    const Child = textComponent(() => use().load(1).catch(() => attempt.value++) && (() => 'child'))
    mount(() => use() && (() => h(Child, { key: attempt.value })))
    await pass(2000)
    expect(loader).toHaveBeenCalledTimes(4)
    expectLoopWarning()
  })

  it('a watcher that calls load at each failure', async () => {
    vi.useFakeTimers()
    const loader = vi.fn(() => after(10).then(() => Promise.reject(new Error('down'))))
    const store = defineDataStore(loader, undefined, { name: 'looping' })()
    const entry = store.get(1)
    const stop = watch(() => entry.error, () => store.load(1).catch(() => {}))
    await pass(2000)
    stop()
    expect(loader).toHaveBeenCalledTimes(4)
    expectLoopWarning()
  })

  it.each(['before', 'after'])('rows on screen, when a 401 clears the stores %s it fails', async (when) => {
    vi.useFakeTimers()
    const fetch = vi.fn(async () => {
      await after(10)
      if (when === 'before') clearCacheStores()
      else setTimeout(clearCacheStores)
      throw new Error('401')
    })
    const use = defineDataStore(inBatches(fetch), undefined, { name: 'looping' })
    const Row = textComponent((props) => {
      const row = use().get(() => props.id)
      const label = computed(() => row.status)
      return () => label.value
    })
    mount(() => () => [1, 2, 3].map(id => h(Row, { id })))
    await pass(2000)
    expect(fetch).toHaveBeenCalledTimes(4)
    await pass(60_000)
    // After 3, 7, 15, 31 and 47 seconds.
    expect(fetch).toHaveBeenCalledTimes(9)
    expectLoopWarning()
  })

  describe('and it does not hold up', () => {
    async function setUp() {
      vi.useFakeTimers()
      const manual = manualDataStore(undefined, { name: 'looping' })
      show(() => manual.store.get(1).data)
      for (const _round of [1, 2, 3]) {
        manual.store.clear()
        await settle()
      }
      expectLoopWarning()
      expect([manual.calls.length, manual.store.get(1).status]).toEqual([3, 'pending'])
      return manual
    }

    it.each([
      ['refresh', store => store.get(1).refresh()],
      ['invalidate', store => store.invalidate(1)],
      ['a load in an event handler', store => store.load(1)],
      ['a get in an event handler', store => store.remove(1) && store.get(1)],
      ['another id', store => show(() => store.get(2).data)],
    ])('%s', async (_what, act) => {
      const { store, calls } = await setUp()
      await pass(200)
      act(store)
      await settle()
      expect(calls).toHaveLength(4)
    })

    it.each([['a success', ({ answer }) => answer(1, 'data')], ['a quiet while', () => pass(5000)]])('what follows %s', async (_what, forget) => {
      const manual = await setUp()
      await pass(1000)
      await forget(manual)
      for (const _round of [1, 2]) {
        manual.store.clear()
        await settle()
      }
      expect(manual.calls).toHaveLength(6)
    })
  })
})

describe('a loader that awaits another store', () => {
  it.each(['at once', 'after an await'])('%s loads again when that store is cleared', async (when) => {
    const users = manualDataStore()
    const useTeam = defineDataStore(async (id) => {
      if (when !== 'at once') await nextTick()
      return `team of ${(await users.use().load(id)).data}`
    })
    const loading = useTeam().load(1)
    await settle()
    const later = manualDataStore()
    later.store.get(1)
    users.store.clear()
    await settle()
    await users.answer(1, 'ada')
    expect([(await loading).data, later.calls.length]).toEqual(['team of ada', 1])
  })

  it.each(['a loader', 'a batch'])('settles when %s does so after an await, and the other entry takes its own', async (kind) => {
    vi.useFakeTimers()
    const useAuthor = defineDataStore(() => 'ada', () => ({ pinned: usePost().get(() => 1) }))
    const loadPost = async () => `by ${(await after(10).then(() => useAuthor().load('a'))).data}`
    const usePost = defineDataStore(kind === 'a loader' ? loadPost : inBatches(async () => new Map([[1, await loadPost()]])))
    const done = vi.fn()
    usePost().load(1).then(done)
    await pass(1100)
    expect(done.mock.calls[0][0].data).toBe('by ada')
    expect(vi.getTimerCount()).toBe(0)
  })

  it.each([
    ['that it has started itself', (_authors, load) => load()],
    ['that began earlier, in a setup', (authors, load) => authors.get('a') && mount(() => load() && (() => null))],
  ])('is not assumed where load waits long for a dependent %s', async (_which, act) => {
    vi.useFakeTimers()
    const useAuthor = defineDataStore(() => after(3000, 'ada'))
    const usePost = defineDataStore(() => after(1500), () => ({ author: useAuthor().get(() => 'a') }))
    const done = vi.fn(post => post.author.data)
    act(useAuthor(), () => usePost().load(1).then(done))
    await pass(3000)
    expect(done).toHaveLastReturnedWith('ada')
  })
})

it('fails the id whose value in a batch\'s Map is an Error, and no other', async () => {
  const error = new RangeError('not yours')
  const store = defineDataStore(inBatches(() => new Map([[1, { message: 'a record' }], [2, error]])))()
  expect(await Promise.allSettled([store.load(1), store.load(2)])).toMatchObject([{ value: { data: { message: 'a record' } } }, { reason: error }])
})

describe('the data of a prerendered or cached route', () => {
  const routeData = () => ({ '$cs2:pages': new Map([['', [[1, 2, ['a']], ['old 1', 'old 2', 'old a']]]]) })

  function setUp() {
    const inbox = routeData()
    openPage({ data: {} }, { prerendered: inbox })()
    const manual = manualDataStore(undefined, { name: 'pages' })
    function leaveAndReturn() {
      manual.store.unMount()
      Object.assign(inbox, routeData())
    }
    return { ...manual, inbox, leaveAndReturn }
  }

  it.each([
    ['setData', store => store.setData(1, 'saved')],
    ['a patch', store => store.setData(1, old => `${old}!`)],
    ['a write', store => store.mutate(1, { request: () => 'saved' })],
    ['a deletion', store => store.deleteData(1)],
    ['invalidate', store => store.invalidate(1)],
    ['a reload', (store, answer) => store.get(1).refresh() && answer(1, 'newer')],
  ])('is passed over for an id that %s has changed, and for no other', async (_how, change) => {
    const { store, asked, answer, leaveAndReturn } = setUp()
    await change(store, answer)
    leaveAndReturn()
    expect([store.get(1).data, store.get(2).data, asked().at(-1)]).toEqual([undefined, 'old 2', 1])
  })

  it('is still used after a setup has seeded the id', () => {
    const { store, leaveAndReturn } = setUp()
    mount(() => store.setData(1, 'from a list') ?? (() => null))
    leaveAndReturn()
    expect(store.get(1).data).toBe('old 1')
  })

  it('is passed over for all ids once a thousand have changed', () => {
    const { store } = setUp()
    for (let id = 10; id < 1010; id++) store.invalidate(id)
    expect(store.peek(1)).toBe('old 1')
    store.invalidate(1010)
    expect(store.peek(2)).toBeUndefined()
  })

  it('is there again for an entry that was freed, until the next such route', () => {
    const { store, inbox, calls } = setUp()
    for (const _round of [1, 2]) {
      expect(store.get(['a']).data).toBe('old a')
      store.unMount()
    }
    expect(calls).toEqual([])
    inbox['$cs2:other'] = new Map()
    expect(store.get(['a']).data).toBeUndefined()
  })

  it('is gone for an id that was removed, though it had no entry', () => {
    const { store } = setUp()
    store.remove(['a'])
    expect([store.peek(['a']), store.peek(1)]).toEqual([undefined, 'old 1'])
  })
})

describe('the page\'s data', () => {
  async function payloadOf(use) {
    return (await startServer().render(() => use().load(1).then(() => () => null))).payload
  }

  it('outlasts clearNuxtData before the store\'s first use', async () => {
    const use = defineDataStore(vi.fn().mockReturnValueOnce('sent'), undefined, { name: 'kept' })
    const payload = await payloadOf(use)
    openPage(payload)()
    for (const key in payload.data) payload.data[key] = undefined
    expect(use().get(1).data).toBe('sent')
  })

  it('shows while an id loads again that was invalidated unread', async () => {
    const use = defineCacheStore(() => useEntryData(() => 'data'), { name: 'unread' })
    openPage(await payloadOf(use))()
    use().invalidate()
    expect(use().get(1)).toMatchObject({ data: 'data', status: 'pending' })
  })

  it.each([{ state: {} }, { errors: [] }, { early: 5 }, null])('is ignored, with a warning, when an entry has %j', async (saved) => {
    const use = defineDataStore(() => 'data', undefined, { name: 'damaged' })
    const payload = await payloadOf(use)
    payload.cacheStores.stores.get('damaged').saved = new Map([[0, saved]])
    openPage(payload)()
    expect(takeWarnings()).toEqual([expect.stringContaining('bad-payload')])
    expect([use().ids(), (await use().load(1)).data]).toEqual([[], 'data'])
  })

  it('keeps a load with the empty key apart from a data store\'s own', async () => {
    const handler = vi.fn(() => 'extra')
    const use = defineDataStore(() => 'own', () => ({ extra: useEntryData('', handler), keyless: useEntryData(() => 'keyless') }), { name: 'two' })
    openPage(await payloadOf(use))
    expect(use().get(1)).toMatchObject({ data: 'own', extra: { data: 'extra' }, keyless: { data: 'keyless' } })
    expect(handler).toHaveBeenCalledOnce()
  })
})

describe('a record store\'s view', () => {
  it.each(['at once', 'later'])('shows nothing of the earlier user when its source is emptied and the stores are cleared %s', async (when) => {
    const people = ref([{ id: 1, name: 'ada' }])
    const person = defineRecordStore(indexBy(people), record => ({ name: computed(() => record.name) }))().get(() => 1)
    const seen = show(() => person.name)
    people.value = []
    if (when === 'later') await settle()
    clearCacheStores()
    await settle()
    expect([seen.at(-1), { ...person }]).toEqual([undefined, {}])
    people.value = [{ id: 1, name: 'alan' }]
    await settle()
    people.value = []
    await settle()
    expect(seen.at(-1)).toBe('alan')
  })
})

describe('an entry\'s refs', () => {
  it('take what is written to them', async () => {
    const { store, entry, refuse } = await shownStore()
    entry.data = 'written'
    expect(store.peek(1)).toBe('written')
    entry.refresh()
    await refuse(1, 'down')
    entry.status = 'success'
    expect(entry).toMatchObject({ data: 'written', status: 'success', error: 'down' })
    entry.error = undefined
    expect(entry.error).toBeUndefined()
    entry.error = 'mine'
    expect(entry.error).toBe('mine')
  })

  it('change together, before any watcher runs', async () => {
    const { store, answer } = manualDataStore()
    const entry = store.get(1)
    const seen = []
    inScope(() => watch(() => entry.data, () => seen.push(entry.status), { flush: 'sync' }))
    await answer(1, 'data')
    expect(seen).toEqual(['success'])
  })
})

describe('peek', () => {
  it('follows the data, and makes no entry, no id and no request', async () => {
    const creator = vi.fn(() => ({}))
    const { store, calls } = manualDataStore(creator)
    const seen = show(() => store.peek(ref(1)))
    expect(store.ids()).toEqual([])
    for (const change of [() => store.setData(1, 'put'), () => store.setData(2, 'other'), () => store.invalidate(), () => store.remove(1)]) {
      change()
      await settle()
    }
    expect([seen, calls, creator.mock.calls]).toEqual([[undefined, 'put', undefined], [], []])
  })

  it('does not keep its id past max', async () => {
    const { store } = manualDataStore(undefined, { max: 1 })
    store.setData(1, 'first')
    const seen = show(() => store.peek(1))
    store.setData(2, 'second')
    await nextTurn()
    expect(seen).toEqual(['first', undefined])
  })
})

describe('fill', () => {
  function setUp(batched = false) {
    const authors = manualDataStore()
    const answer = Promise.withResolvers()
    async function loadPost(_id, { fill }) {
      fill(authors.use, 'a', await answer.promise)
      return new Map([[1, 'post']])
    }
    const posts = defineDataStore(batched ? inBatches(loadPost) : loadPost)()
    posts.get(1)
    return { authors, posts, arrive: (author = 'embedded') => answer.resolve(author) ?? settle() }
  }

  it.each([false, true])('puts an embedded record in its store, from a batch: %s', async (batched) => {
    const { authors, arrive } = setUp(batched)
    await nextTurn()
    await arrive()
    expect([authors.store.get('a').data, authors.calls]).toEqual(['embedded', []])
  })

  it.each([
    ['a newer value', ({ authors }) => authors.store.setData('a', 'newer'), 'newer'],
    ['the end of its load', ({ posts }) => posts.remove(1), undefined],
    ['a clear of its target', ({ authors }) => authors.store.clear(), undefined],
  ])('does nothing after %s', async (_what, change, data) => {
    const scene = setUp()
    change(scene)
    await scene.arrive()
    expect(scene.authors.store.peek('a')).toBe(data)
  })

  it('does nothing after a logout, though its load had ended', async () => {
    let fill
    await defineDataStore((_id, context) => ({ fill } = context))().load(1)
    clearCacheStores()
    const useAuthor = defineDataStore(() => {})
    fill(useAuthor, 'a', 'earlier user')
    expect(useAuthor().ids()).toEqual([])
  })

  it('takes the place of an older load, and shows until a newer one ends', async () => {
    const { authors, posts, arrive } = setUp()
    const newer = authors.store.get('a')
    await arrive()
    expect(newer).toMatchObject({ data: 'embedded', status: 'pending' })
    await posts.get(1).refresh()
    expect([newer.status, authors.calls[0].signal.aborted]).toEqual(['success', true])
  })

  it('lets a look-up by a second key fill its own batch\'s ids, and others after them', async () => {
    const useTag = defineDataStore(() => 'fetched')
    const use = defineDataStore(inBatches((ids, { fill }) => {
      for (const id of ids) fill(use, id, { id })
      fill(useTag, 1, 'filled')
      fill(useTag, null, 'nobody')
      fill(useTag, 2, undefined)
      return ids.map(id => ({ id }))
    }))
    await Promise.all([use().load(1), use().load(2)])
    expect([useTag().ids(), useTag().get(null).data]).toEqual([[1], undefined])
  })

  it.each([[defineCacheStore(() => ({}))], [() => {}], ['authors']])('refuses what is no data store', async (target) => {
    const store = defineDataStore((id, { fill }) => fill(target, id, 1), undefined, { name: 'posts' })()
    await expect(store.load(1)).rejects.toMatchObject({ code: 'not-a-data-store', message: expect.stringMatching(/"posts".*fill\(\)/) })
  })
})

describe('a view whose id changes', () => {
  async function setUp(take = store => store.get, options = { keepPrevious: true }) {
    const manual = manualDataStore(({ data }) => ({ label: computed(() => `${data.value}!`) }), { max: 0 })
    const id = ref(1)
    const taken = take(manual.store)(id, options)
    await manual.answer(1, 'one')
    const view = await taken
    return { ...manual, id, view }
  }

  it.each(['get', 'load'])('with keepPrevious, by %s, shows the last data with the new status', async (method) => {
    const { id, view, answer, store } = await setUp(store => store[method])
    const seen = show(() => `${view.status} ${view.data} ${view.label}`)
    await answer(1, 'one')
    id.value = 2
    await nextTurn()
    expect(store.ids()).toContain(1)
    await answer(2, 'two')
    expect(seen.slice(-3)).toEqual(['success one one!', 'pending one one!', 'success two two!'])
  })

  it('with keepPrevious has refs that do the same', async () => {
    const { store, answer } = manualDataStore()
    const id = ref(1)
    const { data } = store.getRefs(id, { keepPrevious: true })
    await answer(1, 'one')
    expect(data.value).toBe('one')
    id.value = 2
    expect(data.value).toBe('one')
  })

  it.each([
    ['a failure', ({ refuse }) => refuse(2, 'down')],
    ['a logout', clearCacheStores],
    ['no id', ({ id }) => id.value = null],
  ])('with keepPrevious shows nothing of the last id after %s', async (_what, change) => {
    const scene = await setUp()
    const seen = show(() => scene.view.data)
    await scene.answer(1, 'one')
    scene.id.value = 2
    await settle()
    await change(scene)
    await settle()
    expect(seen.at(-1)).toBeUndefined()
    scene.id.value = 3
    expect(scene.view.data).toBeUndefined()
  })

  it('without it shows the new id, and get still works in map', async () => {
    const { store, answer } = manualDataStore()
    const id = ref(1)
    const [view, plain] = [id, 1].map(store.get)
    await answer(1, 'one')
    id.value = 2
    expect([view.data, plain.data, store.get(1, { keepPrevious: true }) === plain]).toEqual([undefined, 'one', true])
  })

  it.each([
    ['nobody else wants it', () => {}, true],
    ['another view does', store => store.get(() => 1), false],
    ['it was taken by its id', store => store.get(1), false],
    ['it is a reload', store => store.setData(1, 'old') ?? store.invalidate(1), false],
  ])('aborts the first load that it leaves, where %s: %s', async (_case, want, isAborted) => {
    const { store, calls } = manualDataStore()
    const id = ref(1)
    const view = store.get(id)
    want(store)
    void view.data
    const call = calls.at(-1)
    id.value = 2
    void view.data
    expect(call.signal.aborted).toBe(isAborted)
    id.value = 1
    expect(view.status).toBe('pending')
    expect(calls.filter(({ id, signal }) => id === 1 && !signal.aborted)).toHaveLength(1)
  })

  it('does not abort a load that is awaited', async () => {
    const { store, calls } = manualDataStore()
    const id = ref(1)
    const view = store.get(id)
    store.load(id)
    id.value = 2
    void view.data
    expect(calls[0].signal.aborted).toBe(false)
    store.clear()
  })
})
