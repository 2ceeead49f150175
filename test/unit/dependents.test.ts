import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, nextTick } from 'vue'
import { defineCacheStore, defineDataStore, inBatches, useEntryData } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore } from '../support/loads.ts'
import { expectCode, inScope, settle } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

const withNext = ({ data }, own) => ({ next: own.get(() => data.value?.next) })

describe('load', () => {
  function setUp(options?) {
    const authors = manualDataStore(undefined, options)
    const posts = manualDataStore(({ data }) => ({ author: authors.use().get(() => data.value?.authorId) }))
    return { authors, posts }
  }

  it('waits for an entry whose id comes from the data', async () => {
    const { authors, posts } = setUp()
    const done = vi.fn()
    posts.store.load(1).then(done)
    await posts.answer(1, { authorId: 'a' })
    expect(done).not.toHaveBeenCalled()
    await authors.answer('a', 'Ada')
    expect(done.mock.calls[0][0].author.data).toBe('Ada')
  })

  it('rejects only for its own failure', async () => {
    const { authors, posts } = setUp()
    const loading = posts.store.load(1)
    await posts.answer(1, { authorId: 'a' })
    await authors.refuse('a', 'gone')
    expect((await loading).author.error).toBe('gone')
    const failing = expect(posts.store.load(2)).rejects.toBe('down')
    await posts.refuse(2, 'down')
    await failing
  })

  it('starts an entry whose id is known beside its own load', () => {
    const settings = manualDataStore()
    manualDataStore(() => ({ settings: settings.use().get(() => 'mine') })).store.load(1)
    expect(settings.asked()).toEqual(['mine'])
  })

  it('gets past an id that throws until the data is there', async () => {
    const useAuthor = defineDataStore(id => `author ${id}`)
    const usePost = defineDataStore(() => ({ authorId: 5 }), ({ data }) => ({ author: useAuthor().get(() => data.value.authorId) }))
    expect((await usePost().load(1)).author.data).toBe('author 5')
  })

  it('waits for the data entries that a cache store took, through other cache stores too', async () => {
    const useAuthor = defineDataStore(async id => `author ${id}`)
    const useInner = defineCacheStore(id => ({ author: useAuthor().get(id) }))
    const useOuter = defineCacheStore(id => ({ inner: useInner().get(id) }))
    expect((await useOuter().load(1)).inner.author.data).toBe('author 1')
  })

  it('waits for each of several entries, also for a loader', async () => {
    const useAuthor = defineDataStore(id => settle().then(() => `author ${id}`))
    const usePost = defineDataStore(() => 'post', () => ({ writer: useAuthor().get(() => 1), editor: useAuthor().get(() => 2) }))
    const useCredits = defineDataStore(id => usePost().load(id).then(post => [post.writer.data, post.editor.data]))
    expect((await useCredits().load(1)).data).toEqual(['author 1', 'author 2'])
  })

  it('looks at the dependents of a shared entry once for all the loads that lead to it', async () => {
    const useTag = defineDataStore(async id => id)
    const idOf = vi.fn(id => id)
    const useHub = defineDataStore(async () => 'hub', () => ({ tags: [1, 2, 3].map(id => useTag().get(() => idOf(id))) }))
    const posts = defineDataStore(inBatches(ids => ids.map(id => ({ id }))), () => ({ hub: useHub().get(() => 'hub') }))()
    const loaded = await Promise.all(Array.from({ length: 50 }, (_, id) => posts.load(id).then(post => post.hub.status)))
    expect([new Set(loaded), idOf.mock.calls.length]).toEqual([new Set(['success']), 3])
  })

  it('ends for two loads of one circle, and for an entry that two paths lead to', async () => {
    const links = { a: ['b', 'c'], b: ['a', 'd'], c: ['b'], d: [] }
    const store = defineDataStore(async id => id, ({ id }, own) => ({ linked: links[id].map(other => own.get(() => other)) }))()
    await Promise.all([store.load('a'), store.load('b')])
    expect(['a', 'b', 'c', 'd'].map(store.peek)).toEqual(['a', 'b', 'c', 'd'])
  })

  it('does not wait for what a handler took', async () => {
    const slow = manualDataStore()
    const store = defineCacheStore(() => useEntryData(() => slow.use().get(1) && 'done'))()
    expect((await store.load(1)).data).toBe('done')
  })

  it.each([{}, { max: 0, autoClearUnused: false }])('keeps dependent entries as long as their owner, with %o', async (options) => {
    const { authors, posts } = setUp(options)
    const { stop } = inScope(() => posts.use().load(1))
    await posts.answer(1, { authorId: 'a' })
    await authors.answer('a', 'Ada')
    inScope(authors.use).stop()
    await settle()
    expect(authors.store.ids()).toEqual(['a'])
    stop()
    await settle()
    expect(authors.store.ids()).toEqual([])
  })
})

describe('entries that lead to each other', () => {
  it('load once each, and the idle entry leads to itself', async () => {
    const loader = vi.fn(id => ({ next: { 1: 2, 2: 1 }[id] }))
    const store = defineDataStore(loader, withNext)()
    expect((await store.load(1)).next.next.next.data).toEqual({ next: 1 })
    expect((await store.load(3)).next.next.next.status).toBe('idle')
    expect(loader).toHaveBeenCalledTimes(3)
  })

  it('are named once in the path of a chain that also leads back to its start', async () => {
    const store = defineDataStore(() => 'data', ({ id }, own) => ({ first: own.get(() => 0), next: own.get(() => id + 1) }), { name: 'ring' })()
    await expect(store.load(0)).rejects.toThrow(/: ring\(0\) -> ring\(1\) -> ring\(2\) /)
  })

  it('expire together', async () => {
    vi.useFakeTimers()
    const store = defineDataStore(id => ({ next: 3 - id }), withNext, { gcTime: 100 })()
    const { stop } = inScope(() => store.load(1))
    await vi.advanceTimersByTimeAsync(500)
    expect(store.ids()).toEqual([1, 2])
    stop()
    await vi.advanceTimersByTimeAsync(200)
    expect(store.ids()).toEqual([])
  })

  it('may form a chain of 32, and no longer one', async () => {
    const store = defineDataStore(id => ({ next: id ? id - 1 : 0 }), withNext, { name: 'chain' })()
    await store.load(32)
    expect(store.ids()).toHaveLength(33)
    await expect(store.load(33)).rejects.toMatchObject({
      code: 'long-chain',
      message: expect.stringMatching(/"chain".*: chain\(33\) -> chain\(32\) .* -> chain\(0\)\./),
    })
  })

  it('refuse a creator that takes the next id without end', () => {
    const { store } = manualDataStore(({ id }, own) => ({ next: own.get(id + 1) }), { name: 'endless' })
    expectCode(() => store.get(0), 'long-chain', 'endless(32) -> endless(33).')
  })

  it('build no chain for a get, however long it is', () => {
    const { store } = manualDataStore((given, own) => ({ ...withNext(given, own), depth: computed(() => given.id) }))
    for (let id = 0; id < 100; id++) store.setData(id, { next: id + 1 })
    expect(store.get(0).next.next.depth).toBe(2)
  })
})

describe('loads that await each other', () => {
  it('fail with their path', async () => {
    const useA = defineDataStore(id => useB().load(id), undefined, { name: 'a' })
    const useB = defineDataStore(id => useC().load(id), undefined, { name: 'b' })
    const useC = defineDataStore(id => useA().load(id), undefined, { name: 'c' })
    const store = useA()
    store.setData(1, 'known')
    store.get(1).refresh()
    await expect(store.load(1)).rejects.toMatchObject({ code: 'load-cycle', message: expect.stringMatching(/(\w)\(1\) -> \w\(1\) -> \w\(1\) -> \1\(1\)\./) })
  })

  it('fail when one awaits itself', async () => {
    const use = defineDataStore(id => use().load(id))
    await expect(use().load(1)).rejects.toMatchObject({ code: 'load-cycle' })
  })

  it('fail for useEntryData too', async () => {
    const use = defineCacheStore((id, own) => useEntryData(() => own.load(1 - id)), { name: 'pair' })
    await expect(use().load(0)).rejects.toThrow('pair(0) -> pair(1) -> pair(0)')
  })

  it('fail when only one of an entry\'s loads is pending', async () => {
    const use = defineCacheStore((id, own) => ({ done: useEntryData(() => 1), circle: useEntryData(() => own.has(id) && own.load(id)) }))
    const entry = await use().load(1)
    await entry.circle.refresh()
    expect(entry.circle.error.code).toBe('load-cycle')
  })

  it('do not include two loads that wait for one entry', async () => {
    const use = defineDataStore(id => id === 'shared' ? nextTick() : Promise.all(id.map(other => use().load(other))))
    expect((await use().load([['shared'], 'shared'])).status).toBe('success')
  })

  it('do not include a wait that is over', async () => {
    let waiter = 'a'
    const use = defineDataStore(async id => id === waiter ? (await use().load(id === 'a' ? 'b' : 'a')).data : 'value')
    await use().load('a')
    waiter = 'b'
    use().invalidate()
    use().get('a')
    expect((await use().load('b')).data).toBe('value')
  })

  it('do not include an entry that only leads back to the loader\'s', async () => {
    const useProfile = defineDataStore(async () => 'profile', ({ id }) => ({ user: useUser().get(() => id) }))
    const useUser = defineDataStore(async id => (await useProfile().load(id)).data)
    expect((await useUser().load(1)).data).toBe('profile')
  })

  it('are named in development when the circle closes after an await', async () => {
    vi.useFakeTimers()
    const use = defineDataStore(id => nextTick().then(() => use().load(1 - id)), undefined, { name: 'late' })
    use().load(0)
    await vi.advanceTimersByTimeAsync(10_000)
    expect(new Set(takeWarnings().map(warning => /still-waiting.*: (\S+) has been awaited/.exec(warning)[1]))).toEqual(new Set(['late(0)', 'late(1)']))
  })

  it('leave no timer once they are done', async () => {
    vi.useFakeTimers()
    await defineDataStore(async () => 1)().load(1)
    expect(vi.getTimerCount()).toBe(0)
  })
})
