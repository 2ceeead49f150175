import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, ref, watch, watchEffect } from 'vue'
import { clearCacheStores, defineCacheStore, defineDataStore, defineListStore, inBatches } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { takeWarnings } from '../support/console.ts'
import { loadedList, manualList, manualWrite, nextTurn, page } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, inScope, mount, settle, show, textComponent } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

describe('a list', () => {
  it('has the ids of its page, and puts the records in the row store with no entry and no request', async () => {
    const creator = vi.fn(() => ({}))
    const { lists, rows, pages, answerPage, rowCalls } = manualList({ rowCreator: creator })
    const list = lists.get({ tag: 'a' })
    expect({ ...list }).toMatchObject({ ids: [], items: [], data: undefined, status: 'pending', hasMore: false })
    expect(pages[0]).toMatchObject({ filter: { tag: 'a' }, cursor: undefined })
    await answerPage({ ...page([1, 2], 'b'), total: 9 })
    expect([list.ids, list.data, list.status, list.hasMore]).toEqual([[1, 2], { total: 9 }, 'success', true])
    expect(rows.peek(2)).toEqual({ id: 2, name: 'row' })
    expect(creator).not.toHaveBeenCalled()
    expect(list.items[1]).toBe(rows.get(2))
    expect(rowCalls).toEqual([])
  })

  it('takes an array as its only page, and another key', async () => {
    const useRows = defineDataStore(() => {})
    const list = await defineListStore(useRows, () => [{ code: 'x' }, { code: 'x' }], undefined, { key: 'code' })().load('all')
    expect([list.ids, list.data, list.hasMore]).toEqual([['x'], {}, false])
  })

  it('has the row store load the ids that a page names, and load waits for them', async () => {
    const fetch = vi.fn(ids => ids.filter(id => id !== 3).map(id => ({ id })))
    const useRows = defineDataStore(inBatches(fetch))
    useRows().setData(1, { id: 1 })
    const list = await defineListStore(useRows, () => [1, 2, 3])().load('all')
    expect(list.items.map(row => row.status)).toEqual(['success', 'success', 'error'])
    expect(fetch.mock.calls.map(([ids]) => ids)).toEqual([[2, 3]])
  })

  it('takes an array in a page as an id of several parts', async () => {
    const list = await defineListStore(defineDataStore(id => id.join()), () => [['a', 1]])().load('all')
    expect(list.items[0].data).toBe('a,1')
  })

  it('gives its creator its members, and refuses one of the same name', async () => {
    const useRows = defineDataStore(() => {})
    const define = creator => defineListStore(useRows, () => [{ id: 1 }], creator, { name: 'todos' })()
    const list = await define(({ id, ids }) => ({ label: computed(() => `${id}: ${ids.value}`) })).load('all')
    expect(list.label).toBe('all: 1')
    expectCode(() => define(() => ({ items: [] })).get('all'), 'reserved-member', '"todos"', '"items"')
  })

  it('is idle for a filter that is not there yet', async () => {
    const { lists, pages } = manualList()
    const list = await lists.load(null)
    await list.loadMore()
    expect([list.status, list.ids, pages]).toEqual(['idle', [], []])
  })

  it('shows an edit in every list and on the detail page, and renders one row for it', async () => {
    const { lists, rows, answerPage } = manualList()
    const rendered = []
    const Row = textComponent(props => () => rendered.push(props.id) && rows.get(props.id).data.name)
    const List = { props: ['id'], render: props => rendered.push(props.id) && lists.get(props.id).ids.map(id => h(Row, { id, key: id })) }
    const { text } = mount(() => () => [h(List, { id: 'a' }), h(List, { id: 'b' })])
    await answerPage(page([1, 2]), 0)
    await answerPage(page([2, 3]), 1)
    rendered.length = 0
    rows.setData(2, { id: 2, name: 'NEW' })
    await nextTick()
    expect(text()).toBe('rowNEWNEWrow')
    expect(rendered).toEqual([2, 2])
  })
})

describe('loadMore', () => {
  it('goes on from the last cursor, shares one request, and has each row once', async () => {
    const { list, pages, answerPage } = await loadedList()
    const both = Promise.all([list.loadMore(), list.loadMore()])
    expect([list.isLoadingMore, list.status]).toEqual([true, 'success'])
    expect(pages.map(call => call.cursor)).toEqual(['b'])
    await answerPage({ ...page([2, 3], null), total: 3 })
    await both
    expect([list.ids, list.data, list.hasMore, list.isLoadingMore]).toEqual([[1, 2, 3], { total: 3 }, false, false])
    list.loadMore()
    expect([pages.length, list.isLoadingMore]).toEqual([1, false])
  })

  it('takes 0 as a cursor', async () => {
    const { list, pages } = await loadedList([page([1], 0)])
    list.loadMore()
    expect(pages[0].cursor).toBe(0)
  })

  it('keeps the rows through a failure, and can be tried again', async () => {
    const { list, pages, answerPage } = await loadedList()
    const failing = list.loadMore()
    pages[0].reject('down')
    await failing
    expect([list.ids, list.error, list.status, list.isLoadingMore]).toEqual([[1, 2], 'down', 'success', false])
    list.loadMore()
    await answerPage(page([3]))
    expect([list.ids, list.error]).toEqual([[1, 2, 3], undefined])
  })

  it.each(['before', 'after'])('waits for a reload that began %s it, and uses its cursor', async (when) => {
    const { list, pages, answerPage } = await loadedList()
    if (when === 'before') list.refresh()
    const more = list.loadMore()
    if (when === 'after') list.refresh()
    await answerPage(page([0, 1], 'fresh'))
    expect(list.isLoadingMore).toBe(true)
    expect(pages.at(-1).cursor).toBe('fresh')
    await answerPage(page([2]))
    await more
    expect(list.ids).toEqual([0, 1, 2])
  })

  /** A list whose second page always fails. */
  async function failingList() {
    vi.useFakeTimers()
    const loadPage = vi.fn(async (_filter, { cursor }) => {
      if (!cursor) return page([1], 'b')
      await new Promise(resolve => setTimeout(resolve, 10))
      throw new Error('down')
    })
    const list = await defineListStore(defineDataStore(() => {}), loadPage)().load('all')
    loadPage.mockClear()
    return { list, loadPage }
  }

  it.each([
    ['watch', list => watch(() => list.isLoadingMore, isLoading => isLoading || list.loadMore(), { immediate: true })],
    ['watchEffect', list => watchEffect(() => list.isLoadingMore || list.loadMore())],
  ])('backs off when a %s calls it after each failure', async (_watcher, start) => {
    const { list, loadPage } = await failingList()
    const { stop } = inScope(() => start(list))
    await vi.advanceTimersByTimeAsync(2000)
    expect([loadPage.mock.calls.length, list.isLoadingMore, list.error.message]).toEqual([4, true, 'down'])
    expect(takeWarnings()).toEqual([expect.stringContaining('request-loop')])
    stop()
  })

  it('does not back off for a click', async () => {
    const { list, loadPage } = await failingList()
    for (let click = 0; click < 5; click++) await Promise.all([list.loadMore(), vi.advanceTimersByTimeAsync(210)])
    expect(loadPage).toHaveBeenCalledTimes(5)
  })

  it('ends the list at a cursor that it has had', async () => {
    const { list } = await loadedList([page([1], { at: 1 }), page([2], { at: 2 }), page([3], { at: 1 })])
    expect([list.ids, list.hasMore]).toEqual([[1, 2, 3], false])
    expect(takeWarnings()).toEqual([expect.stringMatching(/repeated-cursor in store "lists"/)])
  })

  it('settles when its list is removed', async () => {
    const { list, lists, pages } = await loadedList()
    const more = list.loadMore()
    lists.remove('all')
    await more
    expect(pages[0].signal.aborted).toBe(true)
  })

  it('looks up no row of the earlier pages', async () => {
    const { list, answerPage, rows } = await loadedList()
    show(() => list.items)
    const get = vi.spyOn(rows, 'get')
    list.loadMore()
    await answerPage(page([3]))
    expect(get.mock.calls).toEqual([[3]])
  })
})

describe('a reload', () => {
  it('fetches as many pages as the list has, each with a fresh cursor, and swaps once', async () => {
    const { list, lists, rows, pages, answerPage } = await loadedList([page([1, 2], 'b'), page([3, 4], 'c')])
    const seen = show(() => `${list.ids} ${rows.peek(1).name}`)
    lists.invalidate()
    await settle()
    await answerPage(page([0, 1], 'b2', 'new'))
    await answerPage(page([2, 3], 'c2', 'new'))
    expect(pages.map(call => call.cursor)).toEqual([undefined, 'b2'])
    expect(seen).toEqual(['1,2,3,4 row', '0,1,2,3 new'])
  })

  it('stops where the list now ends, and keeps everything when a page fails', async () => {
    const { list, pages, answerPage } = await loadedList([page([1], 'b'), page([2], 'c'), page([3])])
    list.refresh()
    await answerPage(page([9], 'b'))
    pages[1].reject('down')
    await settle()
    expect([list.ids, list.status]).toEqual([[1, 2, 3], 'error'])
    list.refresh()
    await answerPage(page([9]))
    expect([list.ids, list.status, pages.length]).toEqual([[9], 'success', 3])
  })

  it('has its timeout anew for each page', async () => {
    vi.useFakeTimers()
    const { list, answerPage } = await loadedList([page([1], 'b'), page([2], 'c'), page([3])], { listOptions: { timeout: 100 } })
    list.refresh()
    for (const each of [page([1], 'b'), page([2], 'c')]) {
      await vi.advanceTimersByTimeAsync(90)
      await answerPage(each)
    }
    await vi.advanceTimersByTimeAsync(90)
    expect(list.status).toBe('pending')
    await vi.advanceTimersByTimeAsync(10)
    expect([list.error.statusCode, list.ids]).toEqual([504, [1, 2, 3]])
  })

  it('fetches no further page once it is replaced', async () => {
    const { list, pages, answerPage } = await loadedList([page([1], 'b'), page([2])])
    list.refresh()
    list.refresh()
    await answerPage(page([9], 'b'), 0)
    expect([list.ids, pages.length]).toEqual([[1, 2], 2])
  })

  it.each([[{}, true], [{ listOptions: { structuralSharing: false } }, false], [{ rowOptions: { structuralSharing: false } }, false]])(
    'with %j keeps the objects that did not change: %s', async (options, isKept) => {
      const { list, rows, answerPage } = await loadedList(undefined, options)
      const [ids, row] = [list.ids, rows.peek(1)]
      list.refresh()
      await answerPage(page([1, 2], 'b'))
      expect(list.ids).toBe(ids)
      expect(rows.peek(1) === row).toBe(isKept)
    })
})

describe('a page', () => {
  it('undoes no newer save', async () => {
    const { list, rows, answerPage, rowCalls } = await loadedList()
    show(() => rows.get(1).data)
    list.refresh()
    await rows.mutate(1, { request: () => ({ id: 1, name: 'saved' }) })
    await answerPage(page([1, 2]))
    expect([rows.peek(1).name, rowCalls]).toEqual(['saved', []])
  })

  it('leaves a pending write as it shows, and the row loads again if its answer differs', async () => {
    const { list, rows, answerPage, rowCalls } = await loadedList()
    show(() => rows.get(1).data)
    const write = manualWrite()
    rows.mutate(1, { optimistic: old => ({ ...old, name: `${old.name}!` }), request: write.request })
    list.refresh()
    await answerPage(page([1, 2], null, 'row!'))
    expect([rows.peek(1).name, rows.peek(2).name]).toEqual(['row!', 'row!'])
    await write.answer({ id: 1, name: 'Row!' })
    expect(rowCalls.map(call => call.id)).toEqual([1])
  })

  it('undoes no newer deletion, and a later one brings the row back', async () => {
    const { list, rows, answerPage } = await loadedList()
    list.refresh()
    rows.deleteData(1)
    await answerPage(page([1, 2]))
    expect(list.ids).toEqual([2])
    list.refresh()
    await answerPage(page([1, 2]))
    expect(list.ids).toEqual([1, 2])
  })

  it('undoes no save of a row that has been freed since, which loads for itself', async () => {
    const { lists, rows, answerPage, rowCalls } = manualList({ rowOptions: { max: 0 } })
    lists.get('all')
    await rows.mutate(1, { request: () => ({ id: 1, name: 'saved' }) })
    await nextTurn()
    expect(rows.ids()).toEqual([])
    await answerPage(page([1, 2]))
    expect([rows.peek(1), rowCalls.map(call => call.id)]).toEqual([undefined, [1]])
  })

  it('brings no record that was asked for before its store was cleared', async () => {
    const { lists, rows, pages } = manualList()
    lists.get('all')
    rows.clear()
    pages[0].resolve(page([1]))
    await settle()
    expect(rows.peek(1)).toBeUndefined()
  })

  it('brings a row as out of date if that was invalidated meanwhile', async () => {
    const { lists, rows, answerPage, rowCalls } = manualList()
    const list = lists.get('all')
    rows.invalidate(2)
    await answerPage(page([1, 2]))
    expect(list.items.map(row => row.status)).toEqual(['success', 'pending'])
    expect(rowCalls).toHaveLength(1)
  })
})

describe('a deletion', () => {
  it('leaves a row that was only removed from the cache in the list', async () => {
    const { list, rows } = await loadedList()
    rows.remove(2)
    rows.deleteData(1)
    expect(list.ids).toEqual([2])
  })

  it('takes the row out at once, and a failure returns it to its place', async () => {
    const { list, rows } = await loadedList([page([1, 2, 3])])
    const write = manualWrite()
    const deleting = rows.deleteData(2, write.request).catch(error => error)
    expect([list.ids, list.items.length]).toEqual([[1, 3], 2])
    await write.refuse({ statusCode: 403 })
    expect(await deleting).toEqual({ statusCode: 403 })
    expect(list.ids).toEqual([1, 2, 3])
  })
})

describe('a list keeps its rows', () => {
  it.each([{ max: 1, autoClearUnused: false }, { gcTime: 0 }])('past %j, until it ends', async (rowOptions) => {
    const { lists, rows, answerPage } = manualList({ rowOptions })
    lists.get('all')
    await answerPage(page([1, 2, 3]))
    await new Promise(resolve => setTimeout(resolve, 60))
    expect(rows.ids()).toEqual([1, 2, 3])
    lists.remove('all')
    await expect.poll(() => rows.ids().length).toBeLessThan(2)
  })

  it('past their use count, and both go with the list\'s last user', async () => {
    const { useLists, useRows, rows, answerPage } = manualList()
    const { stop } = inScope(() => useLists().get('all'))
    await answerPage(page([1, 2]))
    inScope(() => useRows().get(1)).stop()
    await nextTurn()
    expect(rows.ids()).toEqual([1, 2])
    stop()
    await nextTurn()
    expect(rows.ids()).toEqual([])
  })

  it('but for those that a reload has dropped', async () => {
    const { list, rows, answerPage } = await loadedList([page([1, 2])], { rowOptions: { max: 0 } })
    list.refresh()
    await answerPage(page([2]))
    expect(rows.ids()).toEqual([2])
  })

  it.each([['remove', rows => rows.remove(1), 1], ['clear', rows => rows.clear(), 1], ['remove of another row', rows => rows.remove(9), 0]])(
    'and loads again after the row store\'s %s', async (_how, forget, requests) => {
      const { rows, pages } = await loadedList()
      forget(rows)
      await settle()
      expect(pages).toHaveLength(requests)
    })
})

describe('insert', () => {
  it('puts a row in at once, the newest first at the start, and last at the end', async () => {
    const { list, rows, pages } = await loadedList([page([1, 2])])
    for (const id of [7, 8, 7, 1]) list.insert({ id, name: 'new' })
    for (const id of [5, 6]) list.insert({ id }, { at: 'end' })
    expect(list.ids).toEqual([8, 7, 1, 2, 5, 6])
    expect([rows.peek(1).name, pages]).toEqual(['new', []])
  })

  it('lets a row for the end wait for its page, so that no gap is hidden', async () => {
    const { list, answerPage } = await loadedList()
    list.insert({ id: 5 }, { at: 'end' })
    list.loadMore()
    await answerPage(page([3], 'c'))
    expect(list.ids).toEqual([1, 2, 3])
    list.loadMore()
    await answerPage(page([5, 6]))
    expect(list.ids).toEqual([1, 2, 3, 5, 6])
  })

  it.each(['start', 'end'])('at the %s outlasts a reload that began before it, and no later one that lacks it', async (at) => {
    const { list, answerPage } = await loadedList()
    list.refresh()
    list.insert({ id: 7 }, { at })
    await answerPage(page([1]))
    expect(list.ids).toContain(7)
    list.refresh()
    await answerPage(page([1]))
    expect(list.ids).toEqual([1])
  })

  it.each([[{ id: -1, name: 'draft' }], [{ name: 'draft' }]])('shows %j under a temporary id, and the answer in its place', async (record) => {
    const { list, lists, rows, rowCalls, pages } = await loadedList()
    const seen = show(() => list.items.map(row => row.data.name).join())
    const write = manualWrite()
    const inserting = list.insert(record, { request: write.request })
    list.insert({ id: 8, name: 'later' })
    const temporary = list.ids[0]
    expect([rows.get(temporary).status, rows.isSaving(temporary), lists.isSaving('all')]).toEqual(['success', true, true])
    await write.answer({ id: 7, name: 'saved' })
    expect(await inserting).toEqual({ id: 7, name: 'saved' })
    expect(list.ids).toEqual([8, 7, 1, 2])
    expect(seen.at(-1)).toBe('later,saved,row,row')
    expect([rows.has(temporary), lists.isSaving(), rowCalls, pages]).toEqual([false, false, [], []])
  })

  it.each([[[1], 'number'], [['a'], 'string'], [[], 'string']])('gives a row beside the ids %j a temporary %s', async (ids, type) => {
    const { list } = await loadedList([page(ids)])
    for (const _row of [1, 2]) list.insert({}, { request: manualWrite().request })
    expect([typeof list.ids[0], new Set([...list.ids, 1, 'a']).size]).toEqual([type, 4])
  })

  it('lets a write to the temporary id wait, and gives its request the real one', async () => {
    const { list, rows } = await loadedList()
    const [create, rename] = [manualWrite(), manualWrite()]
    list.insert({ id: -1, name: 'a' }, { request: create.request })
    const held = rows.get(-1)
    const append = () => rows.mutate(-1, { optimistic: old => ({ ...old, name: `${old.name}+` }), request: rename.request })
    const renaming = append()
    expect([held.data.name, rename.calls]).toEqual(['a+', []])
    await create.answer({ id: 7, name: 'A' })
    append()
    expect([rows.peek(7).name, held.data.name, rename.calls.map(call => call.id)]).toEqual(['A++', 'A++', [7]])
    await rename.answer({ id: 7, name: 'A+' })
    expect((await renaming).name).toBe('A+')
    expect(rename.calls.map(call => call.id)).toEqual([7, 7])
  })

  it.each([[422, 0], [500, 1]])('takes the row out after a %i, sends none of its writes, and reloads %i times', async (statusCode, reloads) => {
    const { list, rows, pages, rowCalls } = await loadedList()
    const [create, rename] = [manualWrite(), manualWrite()]
    const outcomes = Promise.allSettled([list.insert({ id: -1 }, { request: create.request }), rows.mutate(-1, { request: rename.request })])
    show(() => rows.get(-1).data)
    await create.refuse({ statusCode })
    expect((await outcomes).map(({ reason }) => reason.statusCode ?? reason.code)).toEqual([statusCode, 'write-cancelled'])
    expect([list.ids, rename.calls, rowCalls, pages.length, rows.isSaving()]).toEqual([[1, 2], [], [], reloads, false])
  })

  it('holds a reload back until its answer, so that the row never shows twice', async () => {
    const { list, lists, pages, answerPage } = await loadedList()
    const write = manualWrite()
    list.insert({ id: -1 }, { request: write.request })
    await lists.invalidate()
    expect(pages).toEqual([])
    await write.answer({ id: 7 })
    await answerPage(page([7, 1]))
    expect(list.ids).toEqual([7, 1])
  })

  it('has the row once when a push has brought it before the answer', async () => {
    const { list } = await loadedList()
    const write = manualWrite()
    list.insert({ id: -1 }, { request: write.request })
    list.insert({ id: 7 })
    await write.answer({ id: 7 })
    expect(list.ids).toEqual([7, 1, 2])
  })

  it('keeps an id that the server accepts', async () => {
    const { list, rows } = await loadedList()
    await list.insert({ id: 'mine' }, { request: ({ id }) => ({ id, name: 'saved' }) })
    expect([list.ids[0], rows.peek('mine').name, rows.has('mine')]).toEqual(['mine', 'saved', true])
  })

  it('keeps the row until a reload, when the answer is empty', async () => {
    const { list, answerPage, rowCalls } = await loadedList()
    show(() => list.items.map(row => row.data))
    await list.insert({ id: -1 }, { at: 'end', request: () => {} })
    await settle()
    expect([list.ids, rowCalls]).toEqual([[1, 2, -1], []])
    await answerPage(page([1, 2, 7], 'b'))
    expect(list.ids).toEqual([1, 2, 7])
  })

  it('shows before the first page has arrived', async () => {
    const { lists, answerPage } = manualList()
    const list = lists.get('all')
    list.insert({ id: -1 }, { request: manualWrite().request }).catch(() => {})
    expect(list.ids).toEqual([-1])
    await answerPage(page([1]))
    expect(list.ids).toEqual([-1, 1])
  })

  it('is rejected by a logout, and its answer goes nowhere', async () => {
    const { list, lists, rows } = await loadedList()
    const write = manualWrite()
    const inserting = list.insert({ id: -1 }, { request: write.request })
    const { insert } = list
    clearCacheStores()
    await expect(inserting).rejects.toMatchObject({ name: 'AbortError' })
    await write.answer({ id: 7 })
    await expect(insert({ id: 8 })).rejects.toMatchObject({ code: 'write-cancelled' })
    expect([rows.ids(), lists.get('all').ids]).toEqual([[], []])
  })
})

describe('keepPrevious', () => {
  it('shows the last filter\'s rows with the new status, and aborts the loads that it has left', async () => {
    const { lists, pages, answerPage } = manualList()
    const filter = ref('a')
    const list = lists.get(filter, { keepPrevious: true })
    const seen = show(() => `${list.status} ${list.ids} ${list.data?.total} ${list.hasMore}`)
    await answerPage({ ...page([1], 'b'), total: 5 })
    for (filter.value of ['ab', 'abc']) await settle()
    await answerPage({ ...page([2]), total: 1 })
    expect(seen).toEqual(['pending  undefined false', 'success 1 5 true', 'pending 1 5 false', 'pending 1 5 false', 'success 2 1 false'])
    expect(pages.map(call => call.signal.aborted)).toEqual([false, true, false])
  })
})

describe('a list on the server', () => {
  function definePage(rowOptions = {}) {
    const loadRow = vi.fn(id => ({ id, name: 'alone' }))
    const loadPage = vi.fn((_filter, { cursor }) => cursor ? page([3]) : { ...page([1, 2], { after: 2 }, 'once'), total: 3 })
    const useRows = defineDataStore(loadRow, undefined, { name: 'rows', ...rowOptions })
    const useLists = defineListStore(useRows, loadPage, undefined, { name: 'lists' })
    const Row = textComponent((props) => {
      const row = useRows().get(() => props.id)
      return () => row.data.name
    })
    function setup() {
      const list = useLists().get('all')
      return () => h('main', [list.data.total, list.ids.map(id => h(Row, { id, key: id }))])
    }
    return { loadRow, loadPage, useRows, useLists, setup }
  }

  it('costs one request, sends each row once, and lets the browser go on from its cursor', async () => {
    const { loadRow, loadPage, useLists, setup } = definePage()
    const { html, text, payload } = await startServer().render(setup)
    expect(text).toBe('3onceonce')
    expect(payload.data['$cs2:lists'].get('')[1]).toEqual([{ pages: [[1, 2]], cursors: [{ after: 2 }], rest: { total: 3 } }])
    const endHydration = openPage(payload)
    const shown = hydrate(html, setup)
    endHydration()
    await useLists().get('all').loadMore()
    await nextTick()
    expect(shown.text()).toBe('onceoncerow')
    expect(loadPage.mock.calls.map(([, { cursor }]) => cursor)).toEqual([undefined, { after: 2 }])
    expect(loadRow).not.toHaveBeenCalled()
  })

  it('gives up its next page when the visitor leaves', async () => {
    const { useLists, loadPage } = definePage()
    const error = await startServer().request(async ({ leave }) => {
      const list = await useLists().load('all')
      const more = list.loadMore()
      leave()
      await more
      return list.error
    })
    expect([error, loadPage.mock.calls.length]).toEqual([{ statusCode: 499 }, 2])
  })

  it('sends the failure of its next page, with its rows', async () => {
    const { useLists, loadPage } = definePage()
    loadPage.mockImplementation((_filter, { cursor }) => cursor ? Promise.reject({ statusCode: 503 }) : page([1], 'b'))
    function setup() {
      const list = useLists().get('all')
      return () => `${list.status} ${list.error?.statusCode} ${list.ids} ${list.hasMore}`
    }
    const { html, text, payload } = await startServer().render(setup, { before: async () => (await useLists().load('all')).loadMore() })
    openPage(payload)
    expect([text, hydrate(html, setup).text()]).toEqual(['success 503 1 true', 'success 503 1 true'])
  })

  it('opens as pages in caches have it', () => {
    const { useLists } = definePage()
    const stores = new Map([['rows', { ids: [1] }], ['lists', { ids: ['all'] }]])
    const data = {
      '$cs2:rows': new Map([['', [[1], [{ id: 1, name: 'sent' }], 1798218000000]]]),
      '$cs2:lists': new Map([['', [['all'], [{ pages: [[1]], cursors: ['next'], rest: { total: 2 } }]]]]),
    }
    openPage({ data, cacheStores: { version: 2, stores } })
    const list = useLists().get('all')
    expect([list.items[0].data.name, list.data, list.hasMore, list.status]).toEqual(['sent', { total: 2 }, true, 'success'])
  })

  it('comes with a link to a prerendered route, with its rows', async () => {
    const { loadRow, loadPage, useLists, setup } = definePage()
    const { payload } = await startServer().render(setup)
    openPage({ data: {} }, { prerendered: payload.data })()
    expect(useLists().get('all').items.map(row => row.data.name)).toEqual(['once', 'once'])
    expect([loadPage.mock.calls.length, loadRow.mock.calls.length]).toEqual([1, 0])
  })

  it('loads again in the browser if its rows did not travel', async () => {
    const { loadPage, useLists, useRows, setup } = definePage({ hydrate: false })
    openPage((await startServer().render(setup)).payload)()
    await useLists().load('all')
    expect([loadPage.mock.calls.length, useRows().peek(1).name]).toEqual([2, 'once'])
  })

  it.each([
    ['an insert', ({ useLists }) => useLists().get('all').insert({ id: 7, name: 'NEW' }), '3NEWonceonce'],
    ['a deletion', ({ useRows }) => useRows().deleteData(1), '3once'],
  ])('hydrates with no mismatch after %s', async (_change, change, present) => {
    const scene = definePage()
    const { html, payload } = await startServer().render(scene.setup)
    openPage(payload)
    change(scene)
    expect(hydrate(html, scene.setup).text()).toBe(present)
  })

  it.each([
    ['isLoadingMore', ({ list }) => list.isLoadingMore, ({ list }) => list.loadMore()],
    ['isSaving()', ({ rows }) => rows.isSaving(), ({ rows }) => rows.mutate(1, { request: () => {} })],
    ['isSaving(id)', ({ rows }) => rows.isSaving(1), ({ rows }) => rows.mutate(1, { request: () => {} })],
    ['the list\'s isSaving()', ({ lists }) => lists.isSaving(), ({ list }) => list.insert({}, { request: () => ({ id: 7 }) })],
  ])('hydrates with no mismatch when %s has become true', async (_member, read, start) => {
    const { useLists, useRows } = definePage()
    const take = () => ({ rows: useRows(), lists: useLists(), list: useLists().get('all') })
    function setup() {
      const taken = take()
      return () => h('p', String(read(taken)))
    }
    const { html, text, payload } = await startServer().render(setup)
    openPage(payload)
    start(take())
    expect([text, hydrate(html, setup).text()]).toEqual(['false', 'true'])
  })

  it.each([
    ['inserts', list => [7, 8].map(id => list.insert({ id, name: id })), '387onceoncerow'],
    ['inserts at the end', list => [7, 8].map(id => list.insert({ id, name: id }, { at: 'end' })), '3onceoncerow78'],
    ['an insert with a request', list => [list.insert({}, { request: () => ({ id: 7, name: 'saved' }) })], '3savedonceoncerow'],
    ['a deletion', (_list, rows) => [rows.deleteData(1)], '3oncerow'],
  ])('sends the rows that it showed after %s', async (_change, change, expected) => {
    const { loadPage, loadRow, useLists, useRows, setup } = definePage()
    loadPage.mockImplementation((_filter, { cursor }) => ({ ...cursor ? page([3]) : page([1, 2], 'b', 'once'), total: 3 }))
    async function before() {
      const list = await useLists().load('all')
      await list.loadMore()
      await Promise.all(change(list, useRows()))
    }
    const { html, text, payload } = await startServer().render(setup, { before })
    openPage(payload)
    expect([text, hydrate(html, setup).text()]).toEqual([expected, expected])
    expect([loadPage.mock.calls.length, loadRow.mock.calls.length]).toEqual([2, 0])
  })
})

describe('a list whose row store is named inside a function', () => {
  it('can be defined before that store, as when their files import each other', async () => {
    const useLists = defineListStore(() => useRows(), () => [{ id: 1, name: 'row' }])
    const useRows = defineDataStore(() => {})
    const list = await useLists().load('all')
    expect(list.items[0]).toBe(useRows().get(1))
    expect(useRows().peek(1)).toEqual({ id: 1, name: 'row' })
  })

  it('refuses at its first use a function that returns no data store', () => {
    for (const useRows of [defineCacheStore(() => ({})), () => undefined]) {
      const useLists = defineListStore(() => useRows(), () => [], undefined, { name: 'todos' })
      expectCode(() => useLists().get('all'), 'not-a-data-store', '"todos"')
    }
  })
})

describe('bad input', () => {
  const define = loadPage => defineListStore(defineDataStore(() => {}), loadPage, undefined, { name: 'todos' })()

  it.each([[{ rows: [] }], [undefined], ['text'], [{ items: {} }]])('refuses the page %j', async (answer) => {
    await expect(define(() => answer).load(1)).rejects.toMatchObject({ code: 'bad-page', message: expect.stringContaining('"todos"') })
  })

  it.each([[{ name: 'x' }], [null], [{ id: null }]])('refuses the row %j', async (row) => {
    await expect(define(() => [row]).load(1)).rejects.toMatchObject({ code: 'bad-row', message: expect.stringMatching(/"todos".*"id"/) })
  })

  it.each([
    [[{ name: 'x' }], 'bad-row'],
    [['text', { request() {} }], 'bad-row'],
    [[{ id: 1 }, { at: 0 }], 'bad-write'],
    [[{ id: 1 }, { request: '/api' }], 'bad-write'],
    [[{ id: 1 }, { merge: record => record }], 'bad-write'],
  ])('refuses insert(%j), and leaves the list as it was', async (args, code) => {
    const list = await define(() => []).load(1)
    await expect(list.insert(...args)).rejects.toMatchObject({ code, message: expect.stringContaining('"todos"') })
    expect(list.ids).toEqual([])
  })

  it('refuses a row store that is no data store, and a loader that is no function', () => {
    const useRows = defineDataStore(() => {})
    for (const rows of [defineCacheStore(() => ({})), defineListStore(useRows, () => []), useRows(), undefined]) {
      expectCode(() => defineListStore(rows, () => [], undefined, { name: 'todos' }), 'not-a-data-store', '"todos"')
    }
    expectCode(() => defineListStore(useRows, '/api'), 'bad-definition', 'page loader')
  })

  it.each(['get', 'peek'])('says so in development when the keys are text and %s is given a number', async (method) => {
    const { lists, rows, answerPage } = manualList()
    lists.get('all')
    await answerPage(page(['7']))
    rows[method](7)
    expect(takeWarnings()).toEqual([expect.stringMatching(/id-type in store "rows".*7 and '7'/)])
  })

  it('says so too when the row was there first', async () => {
    const { lists, rows, answerPage } = manualList()
    rows.setData(7, {})
    lists.get('all')
    await answerPage(page(['7']))
    expect(takeWarnings()).toEqual([expect.stringContaining('id-type')])
  })
})

it('has a stub that makes no request, over a stubbed row store', async () => {
  const registry = createTestingRegistry()
  const { useLists, useRows, pages, rowCalls } = manualList()
  registry.stub(useRows, id => ({ data: { id, name: `stub ${id}` } }))
  registry.stub(useLists, filter => ({ ids: [1, 2], data: { filter } }))
  const list = useLists().get('all')
  const names = []
  inScope(() => watchEffect(() => names.push(list.items.map(row => row.data.name).join())))
  await list.insert({ id: 3, name: 'new' })
  await list.refresh()
  await registry.settle()
  expect(names).toEqual(['stub 1,stub 2', 'new,stub 1,stub 2'])
  expect([list.data, list.status, useRows().peek(9).name, pages, rowCalls]).toEqual([{ filter: 'all' }, 'success', 'stub 9', [], []])
})
