// Who is in a list, in which order, and how many there are.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick } from 'vue'
import { clearCacheStores, defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { endRegistry } from '../../src/runtime/core/store.ts'
import { takeWarnings } from '../support/console.ts'
import { loadedList, manualList, manualWrite, nextTurn, page } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { mount, settle, show, textComponent } from '../support/unit.ts'

// Or an unsent write would go on guarding the page.
afterEach(() => endRegistry(defaultRegistry()))

const where = (task, column) => task.column === column
const sort = (a, b) => a.place - b.place
const task = (id, column, place = id) => ({ id, column, place })
const column = (name, ids, rest = {}) => ({ items: ids.map(id => task(id, name)), total: ids.length, ...rest })

/** The columns a, with 1 and 3, and b, with 2 and 4. */
async function board({ listOptions = {}, rowOptions = {}, restOfB = {} } = {}) {
  const scene = manualList({ rowOptions, listOptions: { where, ...listOptions } })
  const [a, b] = ['a', 'b'].map(name => scene.lists.get(name))
  const text = () => `${a.ids} (${a.total}) | ${b.ids} (${b.total})`
  show(text)
  await scene.answerPage(column('a', [1, 3]), 0)
  await scene.answerPage(column('b', [2, 4], restOfB), 1)
  const write = manualWrite()
  const edit = (id, fields) => scene.rows.mutate(id, { optimistic: old => ({ ...old, ...fields }), request: write.request }).catch(() => {})
  return { ...scene, a, b, text, write, edit }
}

describe('where', () => {
  it('moves a row at once, two at a time, and back to its old place after a failure', async () => {
    const { text, write, edit, pages } = await board()
    edit(1, { column: 'b' })
    edit(4, { column: 'a' })
    expect(text()).toBe('4,3 (2) | 1,2 (2)')
    await write.refuse({ status: 422 })
    expect(text()).toBe('4,1,3 (3) | 2 (1)')
    await write.answer(task(4, 'a'))
    expect([text(), pages.length]).toEqual(['4,1,3 (3) | 2 (1)', 2])
  })

  it('follows setData, a row\'s reload and another list\'s page', async () => {
    const { rows, b, text, answerRow, answerPage } = await board()
    rows.setData(1, task(1, 'b'))
    rows.get(2).refresh()
    await answerRow(2, task(2, 'a'))
    expect(text()).toBe('2,3 (2) | 1,4 (2)')
    b.refresh()
    await answerPage(column('b', [1, 3, 4]))
    expect(text()).toBe('2 (1) | 1,3,4 (3)')
  })

  it('takes a pushed record that was not loaded, also before the first page', async () => {
    const { lists, rows, text, answerPage } = await board()
    rows.setData(7, task(7, 'b'))
    const c = lists.get('c')
    rows.setData(8, task(8, 'a'))
    await answerPage(column('c', [8, 9]))
    expect([text(), c.ids]).toEqual(['8,1,3 (3) | 7,2,4 (3)', [9]])
  })

  it.each([['leaves it to the pages', {}, '2,4 (9)'], ['places it by sort', { sort }, '2,7,4 (9)']])(
    'in an incomplete list, which may have counted a pushed record, %s', async (_what, listOptions, expected) => {
      const { rows, text } = await board({ listOptions, restOfB: { next: 'n', total: 9 } })
      rows.setData(7, task(7, 'b', 3))
      expect(text()).toBe(`1,3 (2) | ${expected}`)
    })

  it('takes a row out that a page has only named, when a push says that it is elsewhere', async () => {
    const { lists, rows, answerPage } = manualList({ listOptions: { where } })
    const a = lists.get('a')
    await answerPage({ items: [1, 3], next: 'n', total: 9 })
    rows.setData(1, task(1, 'b'))
    rows.setData(3, task(3, 'a'))
    expect([a.ids, a.total]).toEqual([[3], 8])
  })

  it('is not asked about a row that has no record yet', async () => {
    const { a, rows, text, write, edit, answerRow } = await board()
    rows.get(9)
    edit(9, { place: 0 })
    await answerRow(9, task(9, 'c'))
    await write.answer(task(9, 'c', 0))
    expect([text(), a.error]).toEqual(['1,3 (2) | 2,4 (2)', undefined])
  })

  it('trusts a page, also through an edit that fails, and a first load turns nothing', async () => {
    const { rows, a, text, answerPage, answerRow, write, edit } = await board()
    a.refresh()
    await answerPage({ items: [task(1, 'elsewhere'), task(3, 'a')], total: 2 })
    edit(1, { column: 'a' })
    await write.refuse({ status: 422 })
    rows.get(9)
    await answerRow(9, task(9, 'b'))
    expect(text()).toBe('1,3 (2) | 2,4 (2)')
  })

  it.each(['with', 'without'])('lets a row that is inserted %s a request join the other lists that it belongs in', async (how) => {
    const { a, text, write } = await board()
    a.insert(task(7, 'b'), how === 'with' ? { request: write.request } : {})
    expect(text()).toBe(how === 'with' ? '7,1,3 (3) | 7,2,4 (3)' : '1,3 (2) | 7,2,4 (3)')
    if (how === 'with') await write.answer(task(8, 'b'))
    expect(text()).toBe(how === 'with' ? '8,1,3 (3) | 8,2,4 (3)' : '1,3 (2) | 7,2,4 (3)')
  })

  it.each(['pending', 'saved'])('lets no page that began earlier undo a %s move', async (phase) => {
    const { a, b, text, write, edit, answerPage } = await board()
    a.refresh()
    b.refresh()
    edit(1, { column: 'b' })
    if (phase === 'saved') await write.answer(task(1, 'b'))
    await answerPage(column('a', [1, 3]), -2)
    await answerPage(column('b', [2, 4]))
    expect(text()).toBe('3 (1) | 1,2,4 (3)')
    if (phase === 'pending') await write.answer(task(1, 'b'))
    a.refresh()
    await answerPage(column('a', [1, 3]))
    expect(text()).toBe('1,3 (2) | 2,4 (2)')
  })

  it('counts a row once if a page has seen its pending move', async () => {
    const { a, b, text, edit, answerPage } = await board()
    edit(1, { column: 'b' })
    a.refresh()
    await answerPage(column('a', [3]))
    b.refresh()
    await answerPage(column('b', [2, 1, 4]))
    edit(1, { column: 'a' })
    expect(text()).toBe('1,3 (2) | 2,4 (2)')
  })

  it('holds for a list that opens in mid-write', async () => {
    const { lists, edit, answerPage } = await board()
    edit(1, { column: 'c' })
    edit(2, { column: 'c' })
    edit(2, { column: 'b' })
    const c = lists.get('c')
    await answerPage(column('c', [2, 5]))
    expect([c.ids, c.total]).toEqual([[1, 5], 2])
  })

  it('holds against a page from before the move, though nobody shows the row', async () => {
    const { lists, rows, answerPage } = manualList({ rowOptions: { max: 0 }, listOptions: { where } })
    const a = lists.get('a')
    rows.setData(1, task(1, 'a'))
    rows.setData(1, task(1, 'b'))
    await nextTurn()
    await answerPage(column('a', [1, 3]))
    expect(a.ids).toEqual([3])
  })

  it('finds out where a row is whose move may have been saved, though nothing shows its data', async () => {
    const { a, text, write, edit, answerPage, answerRow } = await board()
    edit(1, { column: 'b' })
    a.refresh()
    await answerPage(column('a', [3]))
    await write.refuse(new TypeError('offline'))
    expect(text()).toBe('1,3 (2) | 2,4 (2)')
    await answerRow(1, task(1, 'b'))
    expect(text()).toBe('3 (1) | 1,2,4 (3)')
  })

  it('is called for each list and not for each row, and a move renders the row and the lists alone', async () => {
    const counted = vi.fn(where)
    const useRows = defineDataStore(() => {})
    const ids = start => Array.from({ length: 200 }, (_, index) => start + index)
    const lists = defineListStore(useRows, name => column(name, ids(name === 'a' ? 0 : 200)), { where: counted })()
    await Promise.all(['a', 'b'].map(name => lists.load(name)))
    const rendered = []
    const Row = textComponent(props => () => rendered.push(props.id) && useRows().get(props.id).data.column)
    const List = { props: ['id'], render: props => rendered.push(props.id) && lists.get(props.id).ids.map(id => h(Row, { id, key: id })) }
    mount(() => () => [h(List, { id: 'a' }), h(List, { id: 'b' })])
    rendered.length = 0
    await useRows().mutate(5, { optimistic: old => ({ ...old, column: 'b' }), request: () => nextTick().then(() => task(5, 'b')) })
    expect([new Set(rendered), counted.mock.calls.length < 20]).toEqual([new Set(['a', 'b', 5]), true])
  })

  it('that throws gives a clear error, and leaves the list and the write as they were', async () => {
    const { a, rows, text, edit } = await board({ listOptions: { where: (task, name) => task.column.trim() === name } })
    edit(1, { column: null })
    expect([text(), rows.isSaving(1), a.status]).toEqual(['1,3 (2) | 2,4 (2)', true, 'success'])
    await settle()
    expect(a.error).toMatchObject({ code: 'option-threw', message: expect.stringMatching(/"lists".*where threw \(TypeError/) })
    expect(takeWarnings()).toHaveLength(2)
  })
})

describe('sort', () => {
  it('puts a row that joins or is edited in its place, and back', async () => {
    const { text, write, edit } = await board({ listOptions: { sort } })
    edit(3, { column: 'b' })
    edit(2, { place: 9 })
    expect(text()).toBe('1 (1) | 3,4,2 (3)')
    await write.answer(task(3, 'b'))
    await write.refuse({ status: 422 })
    expect(text()).toBe('1 (1) | 2,3,4 (3)')
  })

  it('lets a row that joins beyond the loaded pages wait for its page, and counts it', async () => {
    const { b, rows, text, answerPage } = await board({ listOptions: { sort }, restOfB: { next: 'n', total: 3 } })
    rows.setData(1, task(1, 'b', 6))
    rows.setData(3, task(3, 'b', 3))
    expect(text()).toBe(' (0) | 2,3,4 (5)')
    b.loadMore()
    await answerPage({ items: [task(5, 'b'), task(1, 'b', 6)], total: 5 })
    expect(text()).toBe(' (0) | 2,3,4,5,1 (5)')
  })

  it('keeps the end of the loaded pages where it was when the last row is edited or leaves', async () => {
    const { rows, b } = await board({ listOptions: { sort }, restOfB: { next: 'n' } })
    rows.setData(4, task(4, 'b', 0))
    rows.setData(3, task(3, 'b'))
    rows.deleteData(4)
    expect(b.ids).toEqual([2, 3])
  })

  it('brings a row from beyond the loaded pages when an edit moves it there, and does not count it again', async () => {
    const { rows, b } = await board({ listOptions: { sort }, restOfB: { next: 'n', total: 3 } })
    rows.setData(9, task(9, 'b'))
    rows.setData(9, task(9, 'b', 3))
    expect([b.ids, b.total]).toEqual([[2, 9, 4], 3])
  })

  it('orders the rows that a page has only named once they have loaded', async () => {
    const { list, answerRow } = await loadedList([[1, 2]], { listOptions: { sort } })
    await answerRow(1, task(1, 'a', 5))
    await answerRow(2, task(2, 'a', 4))
    expect(list.items.map(row => row.data.id)).toEqual([2, 1])
  })

  it('that throws gives a clear error, and leaves the order as it was', async () => {
    const { b, rows } = await board({ listOptions: { sort: (a, b) => b.place.valueOf() - a.place.valueOf() } })
    rows.setData(2, task(2, 'b', null))
    await settle()
    expect([b.ids, b.error.code, takeWarnings()]).toEqual([[4, 2], 'option-threw', [expect.stringMatching(/"lists".*sort threw \(TypeError/)]])
  })
})

describe('total', () => {
  it('follows deletes and creates and their failures, until a page has a new one', async () => {
    const { list, rows, answerPage } = await loadedList([{ ...page([1, 2], 'b'), total: 50 }])
    const write = manualWrite()
    rows.deleteData(1, write.request).catch(() => {})
    list.insert({ id: 8 })
    list.insert({}, { request: write.request })
    expect([list.total, list.data.total]).toEqual([51, 50])
    await write.refuse({ status: 403 })
    await write.answer({ id: 7 })
    expect(list.total).toBe(52)
    list.loadMore()
    await answerPage({ ...page([3]), total: 60 })
    expect(list.total).toBe(60)
  })

  it('follows the delete of a row beyond the loaded pages, and its failure', async () => {
    const { rows, text, write, answerRow } = await board({ restOfB: { next: 'n', total: 9 } })
    rows.get(8)
    await answerRow(8, task(8, 'b'))
    rows.deleteData(8, write.request).catch(() => {})
    expect(text()).toBe('1,3 (2) | 2,4 (8)')
    await write.refuse({ status: 403 })
    expect(text()).toBe('1,3 (2) | 2,4 (9)')
  })

  it('is undefined for pages that have none, and is no name for a creator\'s own member', async () => {
    const define = creator => defineListStore(defineDataStore(() => {}), () => [{ id: 1 }], creator)().load('all')
    expect((await define(undefined)).total).toBeUndefined()
    await expect(async () => define(({ ids }) => ({ total: computed(() => ids.value.length) }))).rejects.toMatchObject({ code: 'reserved-member' })
  })
})

describe('a deleted row', () => {
  it.each([{ max: 0 }, { gcTime: 0 }])('stays out of a page in flight, after %j has freed it', async (rowOptions) => {
    const { lists, rows, answerPage, rowCalls } = manualList({ rowOptions })
    const list = lists.get('all')
    await rows.deleteData(1, () => {})
    await expect.poll(() => rows.ids()).toEqual([])
    await answerPage({ ...page([1, 2]), total: 2 })
    expect([list.ids, list.total, rowCalls]).toEqual([[2], 1, []])
  })

  it('is forgotten once it has been restored, though it is freed again', async () => {
    const { lists, rows, answerPage, answerRow } = manualList({ rowOptions: { max: 0 } })
    const list = lists.get('all')
    await rows.deleteData(1, () => {})
    await rows.mutate(1, { value: { id: 1 }, request: () => ({ id: 1 }) })
    await expect.poll(() => rows.ids()).toEqual([])
    await answerPage([1])
    expect(list.ids).toEqual([1])
    await answerRow(1, { id: 1 })
    expect(rows.peek(1)).toEqual({ id: 1 })
  })

  it('is remembered for the last thousand deletions', async () => {
    const { lists, rows, answerPage, rowCalls } = manualList({ rowOptions: { max: 0 } })
    const list = lists.get('all')
    for (let id = 0; id <= 1000; id++) rows.deleteData(id)
    await expect.poll(() => rows.ids()).toEqual([])
    await answerPage([0, 1])
    expect([list.ids, rowCalls.map(call => call.id)]).toEqual([[0], [0]])
  })

  it.each([[{}], [{ where: () => true }]])('comes back by an undo after a reload and max, with %j', async (listOptions) => {
    const { list, rows, pages, answerPage } = await loadedList([{ ...page([1, 2]), total: 2 }], { listOptions, rowOptions: { max: 0 } })
    await rows.deleteData(1, () => {})
    list.refresh()
    await answerPage({ ...page([2]), total: 1 })
    expect(rows.ids()).toEqual([2])
    const undoing = rows.mutate(1, { value: { id: 1 }, request: async () => ({ id: 1 }) })
    expect(list.ids).toEqual(listOptions.where ? [1, 2] : [2])
    await undoing
    await settle()
    // With no `where`, only the server can tell which lists the row is in.
    expect(pages).toHaveLength(listOptions.where ? 1 : 2)
    await answerPage({ ...page([1, 2]), total: 2 })
    expect([list.ids, list.total]).toEqual([[1, 2], 2])
  })

  it('stays out of two lists of a cached route', async () => {
    const value = { pages: [[1, 2]], cursors: [], rest: {} }
    const prerendered = { '$cs2:rows': new Map([['', [[1, 2], [{ id: 1 }, { id: 2 }]]]]), '$cs2:lists': new Map([['', [['a', 'b'], [value, value]]]]) }
    openPage({ data: {} }, { prerendered })()
    const { lists, rows, pages, rowCalls } = manualList()
    await rows.deleteData(1, () => {})
    rows.unMount()
    expect([rows.ids(), lists.get('a').ids, lists.get('b').ids, pages, rowCalls]).toEqual([[], [2], [2], [], []])
  })

  it.each(['before', 'after'])('is gone when its delete, which a clear had cut off, ends %s the next page', async (when) => {
    const { lists, rows, answerPage, rowCalls } = await loadedList()
    const write = manualWrite()
    rows.deleteData(1, write.request).catch(() => {})
    clearCacheStores()
    const list = lists.get(() => 'all')
    show(() => list.items.map(row => row.data))
    if (when === 'before') await write.answer()
    await answerPage(page([1, 2]))
    if (when === 'after') await write.answer()
    rowCalls[0].reject({ status: 404 })
    await settle()
    expect(list.ids).toEqual([2])
  })

  it.each([['resolve', { id: 1 }, [1, 2]], ['reject', { status: 404 }, [2]]])('that a later page names loads: %s %j gives %j', async (how, value, ids) => {
    const { list, rows, answerPage, rowCalls } = await loadedList()
    rows.deleteData(1)
    list.refresh()
    await answerPage([1, 2])
    expect(list.ids).toEqual([2])
    rowCalls[0][how](value)
    await settle()
    expect(list.ids).toEqual(ids)
  })

  it.each([[{ max: 0 }, 40], [{}, 140]])('that a socket had inserted is freed: with %j, %i ids stay', async (rowOptions, kept) => {
    const { list, rows } = await loadedList([{ items: [], total: 0 }], { rowOptions })
    for (let id = 0; id < 500; id++) {
      list.insert({ id })
      if (id >= 40) rows.deleteData(id - 40)
    }
    await nextTurn()
    expect([list.ids.length, list.total, rows.ids().length]).toEqual([40, 40, kept])
  })
})

it('saves no value that a write only shows when that is inserted in another list, and development warns', async () => {
  const { list, rows } = await loadedList()
  const write = manualWrite()
  rows.mutate(1, { optimistic: old => ({ ...old, name: 'refused' }), request: write.request }).catch(() => {})
  list.insert(rows.peek(1))
  await write.refuse({ status: 422 })
  expect([rows.peek(1).name, takeWarnings()]).toEqual(['row', [expect.stringMatching(/unsaved-row in store "lists".*where/)]])
})

describe('with the server', () => {
  function definePage(rest = {}) {
    const loadPage = vi.fn((name, { cursor }) => cursor ? [] : column(name, name === 'a' ? [1, 3] : [2, 4], rest))
    const useRows = defineDataStore(() => {}, { name: 'rows' })
    const useLists = defineListStore(useRows, loadPage, { name: 'lists', where, sort })
    function setup() {
      const lists = ['a', 'b'].map(name => useLists().get(name))
      return () => lists.map(list => h('ul', [h('b', `(${list.total})`), list.ids.map(id => h('li', { key: id }, id))]))
    }
    return { loadPage, useRows, useLists, setup }
  }

  it('a move there reaches the browser, with the totals', async () => {
    const { loadPage, useRows, useLists, setup } = definePage()
    const { html, text, payload } = await startServer().render(setup, { async before() {
      await Promise.all(['a', 'b'].map(name => useLists().load(name)))
      useRows().setData(3, task(3, 'b'))
    } })
    openPage(payload)
    expect([text, hydrate(html, setup).text(), loadPage.mock.calls.length]).toEqual(['(1)1(3)234', '(1)1(3)234', 2])
  })

  it.each([
    ['a saved move', rows => rows.setData(3, task(3, 'b')), '(1)1(3)234'],
    ['a pending move', rows => rows.mutate(3, { value: task(3, 'b'), request: manualWrite().request }).catch(() => {}), '(1)1(3)234'],
    ['a new order', rows => rows.setData(4, task(4, 'b', 0)), '(2)13(2)42'],
  ])('lists that hydrate after %s show it, with no mismatch and no request', async (_what, change, text) => {
    const { loadPage, useRows, setup } = definePage()
    const { html, payload } = await startServer().render(setup)
    openPage(payload)()
    change(useRows())
    expect([hydrate(html, setup).text(), loadPage.mock.calls.length]).toEqual([text, 2])
  })

  it('a list that shows only its ids hydrates after a move with no mismatch', async () => {
    const useRows = defineDataStore(() => {}, { name: 'rows' })
    const useLists = defineListStore(useRows, () => column('a', [1, 3]), { name: 'lists', where })
    function setup() {
      const list = useLists().get('a')
      return () => h('p', list.ids.join())
    }
    const { html, payload } = await startServer().render(setup)
    openPage(payload)()
    useRows().setData(3, task(3, 'b'))
    expect(hydrate(html, setup).text()).toBe('1')
  })

  it.each([
    ['an edit that moves no row', rows => rows.setData(3, { ...task(3, 'a'), name: 'new' }), [1, 3]],
    ['a delete', rows => rows.deleteData(3), [1]],
  ])('an incomplete list from a payload makes no request after %s', async (_what, change, ids) => {
    const { loadPage, useRows, useLists, setup } = definePage({ next: 'n' })
    openPage((await startServer().render(setup)).payload)()
    change(useRows())
    expect([useLists().get('a').ids, useLists().get('b').ids, loadPage.mock.calls.length]).toEqual([ids, [2, 4], 2])
  })

  it('an incomplete list from a payload loads again if a row may have joined it since', async () => {
    const { loadPage, useRows, useLists, setup } = definePage({ next: 'n' })
    openPage((await startServer().render(setup)).payload)()
    useRows().setData(3, task(3, 'b'))
    expect([useLists().get('a').ids, useLists().get('b').status, loadPage.mock.calls.length]).toEqual([[1], 'pending', 3])
  })
})
