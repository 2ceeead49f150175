// Pages in both directions, by offset, under maxPages, and after failures.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { defineDataStore, defineListStore, inBatches, invalidateCacheStores } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { loadedList, manualList, manualWrite, nextTurn, page } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { settle, show } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index)

describe('pages by offset', () => {
  async function setUp(pages, options = {}) {
    const saved = range(1, 40)
    const loadPage = vi.fn(async (_filter, { cursor = 0 }) => page(saved.slice(cursor, cursor + 5), cursor + 5 < saved.length ? cursor + 5 : null))
    const useRows = defineDataStore(() => {})
    const list = await defineListStore(useRows, loadPage, options)().load('all')
    show(() => list.ids)
    for (let count = 1; count < pages; count++) await list.loadMore()
    loadPage.mockClear()
    const erase = id => void saved.splice(saved.indexOf(id), 1)
    return { saved, list, loadPage, erase, rows: useRows(), cursors: () => loadPage.mock.calls.map(([, { cursor }]) => cursor) }
  }

  it.each([[1, [1], [undefined, 5]], [3, [2], [10, 15]], [3, range(1, 6), [5, 10, 15]], [3, [], [15]]])(
    'skip no row: with %i pages, after deleting %j, loadMore asks for %j', async (pages, deleted, expected) => {
      const { saved, list, rows, erase, cursors } = await setUp(pages)
      for (const id of deleted) await rows.deleteData(id, () => erase(id))
      await list.loadMore()
      expect([list.ids, cursors()]).toEqual([saved.slice(0, pages * 5 + 5), expected])
      await list.loadMore()
      expect([list.ids, cursors().length]).toEqual([saved.slice(0, pages * 5 + 10), expected.length + 1])
    })

  it('skip none if a delete reaches the server between two requests', async () => {
    const { saved, list, rows, erase, loadPage } = await setUp(1)
    const write = manualWrite()
    rows.deleteData(1, write.request)
    const load = loadPage.getMockImplementation()
    loadPage.mockImplementationOnce((...args) => load(...args).finally(() => erase(1)))
    await list.loadMore()
    await write.answer()
    await nextTurn()
    expect(list.ids).toEqual(saved.slice(0, 10))
  })

  it('put no row that others have added at the start after the old ones', async () => {
    const { saved, list, rows, erase } = await setUp(1)
    saved.unshift(0)
    for (const id of [2, 3]) await rows.deleteData(id, () => erase(id))
    await list.loadMore()
    expect(list.ids).toEqual([1, ...range(4, 11)])
  })

  it('are not fetched again for a move that has failed and is kept on screen', async () => {
    const { list, rows, cursors } = await setUp(3, { where: row => !row.isDone })
    const request = () => Promise.reject({ status: 422 })
    await rows.mutate(1, { optimistic: old => ({ ...old, isDone: true }), keepOnError: true, request }).catch(() => {})
    await list.loadMore().then(nextTurn)
    expect(cursors()).toEqual([15])
    rows.clear()
  })

  it('are not fetched again for a row that has joined, or one that has left beyond them', async () => {
    const { saved, list, rows, erase, cursors } = await setUp(3, { where: () => true })
    saved.unshift(0)
    list.insert({ id: 0 })
    rows.setData(30, { id: 30 })
    await rows.deleteData(30, () => erase(30))
    await list.loadMore()
    expect([list.ids, cursors()]).toEqual([range(0, 19), [15]])
  })

  it('skip no row after one has joined, been counted by a page\'s offset, and left again', async () => {
    const { saved, list, rows, erase } = await setUp(1)
    saved.unshift(0)
    list.insert({ id: 0 })
    await list.loadMore()
    await rows.deleteData(0, () => erase(0))
    await list.loadMore()
    expect(list.ids).toEqual(range(1, 15))
  })

  it('do not reload for ever while a socket keeps deleting', async () => {
    const { list, rows, erase, loadPage } = await setUp(2)
    const load = loadPage.getMockImplementation()
    loadPage.mockImplementation((...args) => load(...args).finally(() => erase(list.ids[0]) ?? rows.deleteData(list.ids[0])))
    await list.refresh()
    await nextTurn()
    expect(loadPage).toHaveBeenCalledTimes(6)
  })
})

describe('loadMore', () => {
  it('loads a first page that has failed', async () => {
    const { lists, pages, answerPage } = manualList()
    const list = lists.get('all')
    pages[0].reject('down')
    await settle()
    const more = list.loadMore()
    expect([list.isLoadingMore, pages[1].cursor]).toEqual([true, undefined])
    await answerPage(page([1], 'b'))
    await more
    expect([list.ids, list.error, pages.length]).toEqual([[1], undefined, 2])
  })

  it('does a reload again that has failed, and adds no page to the old rows', async () => {
    const { list, pages, answerPage } = await loadedList()
    list.refresh()
    const waiting = list.loadMore()
    pages[0].reject('down')
    await waiting
    expect([list.error, pages.length]).toEqual(['down', 1])
    list.loadMore()
    await answerPage(page([5], 'b'))
    expect([list.ids, list.status, pages.map(call => call.cursor)]).toEqual([[5], 'success', [undefined, undefined]])
  })

  it('fails with its timeout', async () => {
    vi.useFakeTimers()
    const { list, pages } = await loadedList(undefined, { listOptions: { timeout: 100 } })
    await Promise.all([list.loadMore(), vi.advanceTimersByTimeAsync(100)])
    expect([list.error.statusCode, list.status, pages.length]).toEqual([504, 'success', 1])
  })

  // eslint-disable-next-line no-sparse-arrays
  it.each([[[{ id: 3 }, , { id: 4 }]], [[{ id: 3 }, { name: 'no id' }]]])('changes nothing with the bad page %j', async (bad) => {
    const { list, lists, rows, answerPage } = await loadedList(undefined, { rowOptions: { max: 0 } })
    list.loadMore()
    await answerPage(bad)
    expect([list.ids, list.error.code, rows.ids()]).toEqual([[1, 2], 'bad-row', [1, 2]])
    list.loadMore()
    await answerPage(page([3, 4]))
    expect(list.ids).toEqual([1, 2, 3, 4])
    lists.remove('all')
    await expect.poll(() => rows.ids()).toEqual([])
  })

  it('shows a row once that its page has under its real id while it is being created', async () => {
    const { list, answerPage } = await loadedList()
    const write = manualWrite()
    list.loadMore()
    list.insert({ id: -1 }, { at: 'end', request: write.request })
    await answerPage(page([7, 8]))
    expect(list.ids).toEqual([1, 2, -1])
    await write.answer({ id: 7 })
    expect(list.ids).toEqual([1, 2, 7, 8])
  })

  it('is waited for by a test\'s settle', async () => {
    const registry = createTestingRegistry()
    const loadPage = (_filter, { cursor = 1 }) => new Promise(resolve => setTimeout(resolve, 20, page([cursor], cursor + 1)))
    const list = await defineListStore(defineDataStore(() => {}), loadPage)().load('all')
    list.loadMore()
    await registry.settle()
    expect(list.ids).toEqual([1, 2])
  })
})

/** A chat of the messages 1 to `last`, in pages of five. A list opens at a message, or at the newest. */
function defineChat({ last = 100, ...options } = {}) {
  const chat = { last }
  const loadPage = vi.fn(async (at, { cursor, direction }) => {
    const first = cursor === undefined ? at === 'newest' ? chat.last - 4 : at : direction === 'next' ? cursor + 1 : cursor - 5
    const ids = range(Math.max(first, 1), Math.min(first + 4, chat.last))
    return { ...page(ids, ids.at(-1) < chat.last ? ids.at(-1) : null), prev: ids[0] > 1 ? ids[0] : null }
  })
  const useRows = defineDataStore(() => {}, { name: 'messages', max: 0 })
  const useLists = defineListStore(useRows, loadPage, { name: 'chat', ...options })
  return Object.assign(chat, { loadPage, useRows, useLists })
}

describe('a list that opens in the middle', () => {
  it('pages both ways, also at once, and reloads what it has', async () => {
    const { useLists, loadPage } = defineChat({ last: 20 })
    const list = await useLists().load(11)
    expect([list.hasPrevious, list.hasMore, list.data]).toEqual([true, true, { prev: 11 }])
    const all = Promise.all([list.loadPrevious(), list.loadPrevious(), list.loadMore()])
    expect([list.isLoadingPrevious, list.isLoadingMore]).toEqual([true, true])
    await all
    await list.loadPrevious()
    expect([list.ids, list.hasPrevious, list.hasMore, list.isLoadingPrevious, loadPage.mock.calls.length]).toEqual([range(1, 20), false, false, false, 4])
    await list.refresh()
    expect([list.ids, loadPage.mock.calls.length]).toEqual([range(1, 20), 8])
  })

  it('hydrates with both cursors, and makes no request', async () => {
    const { useLists, loadPage } = defineChat({ maxPages: 2 })
    function setup() {
      const list = useLists().get(51)
      return () => h('p', `${list.hasPrevious} ${list.ids} ${list.hasMore}`)
    }
    const { html, text, payload } = await startServer().render(setup, { async before() {
      for (const _page of [1, 2]) await (await useLists().load(51)).loadPrevious()
    } })
    const endHydration = openPage(payload)
    expect([text, hydrate(html, setup).text(), loadPage.mock.calls.length]).toEqual([`true ${range(41, 50)} true`, text, 3])
    endHydration()
    const list = useLists().get(51)
    await list.refresh()
    await list.loadPrevious()
    expect(list.ids).toEqual(range(36, 45))
  })
})

describe('maxPages', () => {
  it('keeps four of forty pages, frees the other rows, reloads with four requests, and finds the way back', async () => {
    const { useLists, useRows, loadPage } = defineChat({ last: 500, maxPages: 4 })
    const list = await useLists().load('newest')
    show(() => list.items)
    for (let count = 1; count < 40; count++) await list.loadPrevious()
    await nextTurn()
    loadPage.mockClear()
    await invalidateCacheStores()
    expect([list.ids, useRows().ids().length, loadPage.mock.calls.length, list.hasMore]).toEqual([range(301, 320), 20, 4, true])
    for (let count = 0; count < 5; count++) await list.loadMore()
    await list.refresh()
    expect(list.ids).toEqual(range(326, 345))
  })

  it.each([[1, 1, 0, 46], [3, 1, 2, 51], [3, 2, 1, 46], [2, 0, 3, 61]])(
    'of %i, after %i pages back and %i on, has the rows from %i, also after a reload', async (maxPages, back, on, first) => {
      const list = await defineChat({ maxPages }).useLists().load(51)
      for (let count = 0; count < back; count++) await list.loadPrevious()
      for (let count = 0; count < on; count++) await list.loadMore()
      const expected = range(first, first + maxPages * 5 - 1)
      expect(list.ids).toEqual(expected)
      await list.refresh()
      expect(list.ids).toEqual(expected)
    })

  it('frees the rows of a dropped page, and shows them again when it comes back', async () => {
    const { useLists, useRows } = defineChat({ maxPages: 2 })
    const list = await useLists().load(1)
    for (const _page of [1, 2]) await list.loadMore()
    await expect.poll(() => useRows().ids()).toEqual(range(6, 15))
    await list.loadPrevious()
    expect(list.items.map(row => row.data.id)).toEqual(range(1, 10))
  })

  it('drops the rows that were added at the start with the first page, and keeps the visitor\'s new row at the end', async () => {
    const list = await defineChat({ maxPages: 1 }).useLists().load(1)
    list.insert({ id: 0 })
    await list.insert({}, { at: 'end', request: () => ({ id: 101 }) })
    await list.loadMore()
    expect(list.ids).toEqual([...range(6, 10), 101])
  })

  it('leaves it to sort whether a row that has joined is still within the pages', async () => {
    const list = await defineChat({ maxPages: 2, sort: (a, b) => a.id - b.id }).useLists().load(1)
    await list.loadMore()
    for (const id of [2.5, 7.5]) list.insert({ id })
    await list.loadMore()
    expect(list.ids).toEqual([6, 7, 7.5, ...range(8, 15)])
  })

  it('drops the rows that were added at an end with the page there', async () => {
    const chat = defineChat({ maxPages: 2 })
    const list = await chat.useLists().load('newest')
    list.insert({ id: ++chat.last }, { at: 'end' })
    for (const _page of [1, 2]) await list.loadPrevious()
    expect(list.ids).toEqual(range(86, 95))
  })
})

describe('a reload covers what the list showed:', () => {
  it.each([[96, {}, 96], ['newest', {}, 99], [96, { maxPages: 4 }, 151]])(
    'opened at %j with %j, it leaves no gap before the rows that were pushed', async (at, options, first) => {
      const chat = defineChat(options)
      const list = await chat.useLists().load(at)
      for (const id of [...range(101, 160), ...range(166, 168)]) list.insert({ id }, { at: 'end' })
      chat.last = 168
      await list.refresh()
      expect(list.ids).toEqual(range(first, 168))
    })

  it('a sorted list gets as far as the rows that had joined', async () => {
    const chat = defineChat({ sort: (a, b) => a.id - b.id })
    const list = await chat.useLists().load(96)
    for (const id of [106, 107, 108]) list.insert({ id })
    chat.last = 108
    await list.refresh()
    expect(list.ids).toEqual(range(96, 108))
  })

  it('rows that were pushed to the start take no others off its end', async () => {
    const { list, answerPage } = await loadedList()
    for (const id of [8, 9]) list.insert({ id })
    list.refresh()
    await answerPage(page([9, 8], 'x'))
    await answerPage(page([1, 2], 'b'))
    expect([list.ids, list.status]).toEqual([[9, 8, 1, 2], 'success'])
  })
})

describe('a record that a page brought by fill', () => {
  function defineFeed(authorOptions = {}) {
    const loadAuthor = vi.fn(id => ({ id }))
    const useAuthor = defineDataStore(loadAuthor, { name: 'authors', ...authorOptions })
    const useFeed = defineListStore(defineDataStore(() => {}, { name: 'posts' }), async (_filter, { fill }) => {
      await settle()
      for (const id of range(1, 8)) fill(useAuthor, `author ${id}`, { id })
      return page([1])
    }, { name: 'feed' })
    const read = ids => () => [useFeed().get('all').ids, ids.map(id => useAuthor().get(`author ${id}`).data)]
    return { loadAuthor, useFeed, read }
  }

  it.each(['the browser', 'the server'])('in %s waits for that list\'s reload, and no other record does', async (side) => {
    const { loadAuthor, useFeed, read } = defineFeed()
    if (side === 'the server') openPage((await startServer().render(() => useFeed().get('all') && (() => null))).payload)()
    await useFeed().load('all')
    show(read(range(1, 9)))
    await settle()
    await invalidateCacheStores()
    expect(loadAuthor.mock.calls.map(([id]) => id)).toEqual(['author 9', 'author 9'])
  })

  it('is not named in the payload if its store does not hydrate', async () => {
    const { useFeed } = defineFeed({ hydrate: false })
    const { payload } = await startServer().render(() => useFeed().get('all') && (() => null))
    expect(payload.data['$cs2:feed'].get('')[1]).toEqual([{ pages: [[1]], cursors: [], rest: {} }])
  })
})

describe('a link on a static site', () => {
  it('to a page of ids with one 404 fails only that row', async () => {
    const loadPage = vi.fn(() => [1, 2])
    const useRows = defineDataStore(inBatches(() => [{ id: 1 }]), { name: 'rows' })
    const useLists = defineListStore(useRows, loadPage, { name: 'lists' })
    const { payload } = await startServer().render(() => useLists().get('all') && (() => null))
    openPage({ data: {} }, { prerendered: payload.data })()
    const list = await useLists().load('all')
    expect([list.items.map(row => row.status), loadPage.mock.calls.length]).toEqual([['success', 'error'], 1])
  })

  it('from a page with one page of a list to one with three makes no request', async () => {
    const { useLists, loadPage } = defineChat()
    const render = pages => startServer().render(() => () => null, { before: () => open(pages) })
    async function open(pages) {
      const list = await useLists().load(1)
      while (list.ids.length < pages * 5) await list.loadMore()
      return list
    }
    const [one, three] = [await render(1), await render(3)]
    const prerendered = {}
    openPage(one.payload, { prerendered })()
    loadPage.mockClear()
    await open(1)
    Object.assign(prerendered, three.payload.data)
    expect([(await open(3)).items.map(row => row.data.id), loadPage.mock.calls]).toEqual([range(1, 15), []])
  })
})

it('lets load resolve in the browser after loadMore has failed on the server', async () => {
  const useLists = defineListStore(defineDataStore(() => {}, { name: 'rows' }), (_filter, { cursor }) =>
    cursor ? Promise.reject({ statusCode: 503 }) : page([1], 'b'), { name: 'lists' })
  openPage((await startServer().render(() => () => null, { before: async () => (await useLists().load('all')).loadMore() })).payload)
  expect(await useLists().load('all')).toMatchObject({ ids: [1], status: 'success', error: { statusCode: 503 } })
})
