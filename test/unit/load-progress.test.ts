// Every load gets somewhere, and no caller makes a storm of requests.
import { useInfiniteScroll } from '@vueuse/core'
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { h, nextTick, ref } from 'vue'
import { defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualList, page } from '../support/loads.ts'
import { after, mount, pass, settle, show } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

describe('a circle of loaders and dependents', () => {
  it.each([[[]], [[1]], [[2]], [[1, 2]]])('settles, where the posts %j ask after an await', async (late) => {
    const useAuthor = defineDataStore(id => after(10, `author ${id}`), ({ id }) => ({ pinned: usePost().get(() => 3 - id) }))
    const usePost = defineDataStore(async (id) => {
      if (late.includes(id)) await after(5)
      return `by ${(await useAuthor().load(id)).data}`
    })
    const done = vi.fn()
    usePost().load(1).then(done)
    await pass(2100)
    expect([done.mock.calls.length, usePost().peek(1), usePost().peek(2)]).toEqual([1, 'by author 1', 'by author 2'])
  })
})

describe('a stream', () => {
  /** A shown record whose loads take 250 ms. The server has news that the browser lacks. */
  async function setUp() {
    const saved = { id: 1, news: 'old', count: 0 }
    const loader = vi.fn(() => after(250, { ...saved }))
    const store = defineDataStore(loader)()
    show(() => store.get(1).data)
    await pass(250)
    loader.mockClear()
    saved.news = 'new'
    return { saved, loader, store }
  }

  it('of patches costs no more requests, and the news and the last patch both show', async () => {
    const { loader, store } = await setUp()
    const done = vi.fn()
    store.invalidate(1).then(done)
    for (let count = 1; count <= 300; count++) {
      await pass(200)
      store.setData(1, old => ({ ...old, count }))
      if (count === 3) expect([done.mock.calls.length, store.peek(1).news]).toEqual([1, 'new'])
    }
    await pass(60_000)
    expect([loader.mock.calls.length, store.peek(1)]).toEqual([1, { id: 1, news: 'new', count: 300 }])
  })

  it('of patches is replayed over the answer, and one that throws there is passed over', async () => {
    const { store } = await setUp()
    store.invalidate(1)
    await pass(10)
    store.setData(1, old => ({ ...old, count: 1 }))
    await pass(10)
    store.setData(1, old => old.news === 'new' ? old.missing.field : { ...old })
    store.setData(1, old => ({ ...old, count: 2 }))
    await pass(250)
    expect([store.peek(1), takeWarnings()[0]]).toEqual([{ id: 1, news: 'new', count: 2 }, expect.stringContaining('TypeError')])
  })

  it('of patches that count costs ever fewer requests, counts none twice, and ends on the server\'s value', async () => {
    const { saved, loader, store } = await setUp()
    // This server reads the record late, so its answer has some of the patches.
    loader.mockImplementation(() => after(200).then(() => after(50, { ...saved })))
    store.invalidate(1)
    for (let round = 0; round < 100; round++) {
      await pass(70)
      saved.count++
      store.setData(1, old => ({ ...old, count: old.count + 1 }))
      expect(store.peek(1).count).toBe(saved.count)
    }
    expect(loader).toHaveBeenCalledTimes(5)
    await pass(60_000)
    expect([store.peek(1), loader.mock.calls.length]).toEqual([saved, 6])
  })

  it('of writes with no answer lets a load through, and no change counts twice', async () => {
    const { saved, store } = await setUp()
    const like = () => store.mutate(1, { optimistic: old => ({ ...old, count: old.count + 1 }), request: () => after(50, void saved.count++) })
    for (let count = 1; count <= 20; count++) {
      like()
      expect(store.peek(1).count).toBe(count)
      await pass(200)
    }
    expect(store.peek(1).news).toBe('new')
  })

  it('of writes cuts off two loads, and the third write is sent when the next has ended', async () => {
    const { store, calls, answer } = manualDataStore()
    store.setData(1, { id: 1 })
    show(() => store.get(1).data)
    store.invalidate(1)
    const request = vi.fn()
    for (let write = 0; write < 3; write++) {
      await pass(10)
      store.mutate(1, { request })
    }
    await pass(10)
    expect([calls.map(call => call.signal.aborted), request.mock.calls.length]).toEqual([[true, true, false], 2])
    await answer(1, { id: 1 })
    expect(request).toHaveBeenCalledTimes(3)
  })

  it('of invalidations lets loadMore add its page', async () => {
    const useLists = defineListStore(defineDataStore(() => {}), (_filter, { cursor = 0 }) => after(100, page([cursor], cursor + 1)))
    const list = useLists().get('all')
    show(() => list.ids)
    await pass(100)
    for (let pages = 1; pages < 5; pages++) await Promise.all([list.loadMore(), pass(100)])
    const timer = setInterval(() => useLists().invalidate(), 400)
    onTestFinished(() => clearInterval(timer))
    await pass(900)
    const done = vi.fn()
    list.loadMore().then(done)
    await pass(1000)
    expect([done.mock.calls.length, list.ids]).toEqual([1, [0, 1, 2, 3, 4, 5]])
    await pass(2000)
    expect(list.ids).toHaveLength(6)
  })
})

describe('after three failures', () => {
  async function failingList() {
    const loadPage = vi.fn((_filter, { cursor }) => cursor ? after(10).then(() => Promise.reject({ statusCode: 503 })) : page([1], 'b'))
    const list = await defineListStore(defineDataStore(() => {}), loadPage)().load('all')
    loadPage.mockClear()
    return { list, loadPage }
  }

  it('VueUse\'s useInfiniteScroll backs off', async () => {
    const { list, loadPage } = await failingList()
    vi.stubGlobal('IntersectionObserver', class {
      constructor(private listener) {}
      observe = () => nextTick(() => this.listener([{ isIntersecting: true, time: 1 }]))
      disconnect() {}
    })
    onTestFinished(() => void vi.unstubAllGlobals())
    mount(() => {
      const element = ref()
      useInfiniteScroll(element, () => list.loadMore(), { canLoadMore: () => list.hasMore })
      return () => h('div', { ref: element })
    })
    await pass(10_000)
    expect([loadPage.mock.calls.length, takeWarnings()]).toEqual([6, [expect.stringContaining('request-loop')]])
  })

  it('a timer that calls load backs off too', async () => {
    const loader = vi.fn(() => Promise.reject('down'))
    const store = defineDataStore(loader)()
    const timer = setInterval(() => store.load(1).catch(() => {}), 50)
    await pass(10_000)
    clearInterval(timer)
    store.clear()
    expect([loader.mock.calls.length, takeWarnings()]).toEqual([6, [expect.stringContaining('request-loop')]])
  })

  it('a click ends the wait of a loadMore that has backed off', async () => {
    const { list, loadPage } = await failingList()
    for (const _call of [1, 2, 3]) await Promise.all([list.loadMore(), pass(10)])
    list.loadMore()
    await pass(300)
    expect([loadPage.mock.calls.length, takeWarnings().length]).toEqual([3, 1])
    list.loadMore()
    await settle()
    expect(loadPage).toHaveBeenCalledTimes(4)
  })
})

describe('freshness', () => {
  async function setUp(options) {
    const manual = manualDataStore(undefined, options)
    onTestFinished(() => manual.store.clear())
    show(() => manual.store.get(1).data)
    await manual.answer(1, 'data')
    return manual
  }

  it.each(['online', 'focus'])('tries a failure again at %s, however young the data', async (event) => {
    const { store, refuse, calls } = await setUp({ staleTime: 60_000 })
    store.invalidate(1)
    await settle()
    await refuse(1, new TypeError('offline'))
    window.dispatchEvent(new Event(event))
    expect(calls).toHaveLength(3)
  })

  it.each([['polling', { refetchInterval: 100 }], ['focus', { staleTime: 100 }]])('goes on with %s when the clock is set back', async (_what, options) => {
    const { calls } = await setUp(options)
    vi.setSystemTime(Date.now() - 3_600_000)
    await pass(100)
    window.dispatchEvent(new Event('focus'))
    expect(calls).toHaveLength(2)
  })

  it('counts a sleep, in which only the time of day moves', async () => {
    const { calls } = await setUp({ staleTime: 60_000 })
    vi.setSystemTime(Date.now() + 60_000)
    window.dispatchEvent(new Event('focus'))
    expect(calls).toHaveLength(2)
  })

  it('does not poll while offline, and catches up at the reconnect', async () => {
    const { calls } = await setUp({ refetchInterval: 100 })
    window.dispatchEvent(new Event('offline'))
    await pass(1000)
    expect(calls).toHaveLength(1)
    window.dispatchEvent(new Event('online'))
    expect(calls).toHaveLength(2)
  })

  it('polls though navigator.onLine is false, as Chromium can have it for good', async () => {
    const { calls } = await setUp({ refetchInterval: 100 })
    vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false)
    await pass(150)
    expect(calls).toHaveLength(2)
  })
})

describe('an awaited entry', () => {
  it('stays under a full max until its caller has shown it, and not for good', async () => {
    const { store, answer, asked } = manualDataStore(undefined, { max: 1 })
    const id = ref(1)
    const seen = show(() => store.get(id.value).data)
    await answer(1, 'one')
    store.load(2).then(settle).then(() => id.value = 2)
    store.load(3)
    await answer(2, 'two')
    await answer(3, 'three')
    await pass(1)
    expect([seen.at(-1), asked(), store.ids()]).toEqual(['two', [1, 2, 3], [2]])
  })

  it('that is removed leaves other loads alone', async () => {
    const { store, calls } = manualDataStore()
    for (let id = 1; id <= 50; id++) store.get(id)
    store.load(0)
    store.remove(0)
    await settle()
    expect([calls.length, calls.filter(call => call.signal.aborted).length]).toEqual([51, 1])
  })

  it('that is removed makes the loader that awaited it start again', async () => {
    const users = manualDataStore()
    const loading = defineDataStore(async id => `team of ${(await users.use().load(id)).data}`)().load(1)
    users.store.remove(1)
    await settle()
    await users.answer(1, 'ada')
    expect((await loading).data).toBe('team of ada')
  })
})

describe('a page that is older', () => {
  it('than an invalidation leaves the error of its reload', async () => {
    const { lists, rows, rowCalls, answerPage, answerRow } = manualList()
    show(() => rows.get(1).data)
    await answerRow(1, { id: 1 })
    lists.get('all')
    rows.invalidate(1)
    await settle()
    rowCalls[1].reject('down')
    await settle()
    await answerPage(page([1]))
    expect(rows.get(1)).toMatchObject({ status: 'error', error: 'down' })
  })

  it('than a save that got a 500 makes the row load, though its id was freed', async () => {
    const { lists, rows, rowCalls, answerPage } = manualList({ rowOptions: { max: 0 } })
    lists.get('all')
    await rows.mutate(1, { request: () => Promise.reject({ statusCode: 500 }) }).catch(() => {})
    await pass(1)
    expect(rows.ids()).toEqual([])
    await answerPage(page([1]))
    expect(rowCalls.map(call => call.id)).toEqual([1])
  })
})
