// Lists beside a second user, a socket and writes to rows that they do not have.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { defineDataStore, defineListStore, invalidateCacheStores } from '../../src/runtime/index.ts'
import { loadedList, manualList, manualWrite, page } from '../support/loads.ts'
import { after, dropAllStores, pass, settle, show } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => {
  dropAllStores()
  vi.useRealTimers()
})

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index)
const where = (task, { column }) => task.column === column
const sort = (a, b) => a.id - b.id

/** A server with `count` tasks in column a, and pages of ten that take 10 ms. A filter with a `page` is numbered. */
function createBoard(count, listOptions = {}, rowOptions = {}) {
  const tasks = new Map(range(1, count).map(id => [id, { id, column: 'a' }]))
  const save = (id, column) => tasks.set(id, { id, column }).get(id)
  const loadRow = vi.fn(id => after(10, tasks.get(id)))
  const loadPage = vi.fn((filter, { cursor = 0 }) => {
    const all = [...tasks.values()].filter(task => where(task, filter)).sort(sort)
    const start = filter.page ? (filter.page - 1) * 10 : cursor
    return after(10, { items: all.slice(start, start + 10), next: !filter.page && start + 10 < all.length ? start + 10 : null, total: all.length })
  })
  const useRows = defineDataStore(loadRow, rowOptions)
  const [rows, lists] = [useRows(), defineListStore(useRows, loadPage, { where, sort, ...listOptions })()]
  function open(column, page?) {
    const list = lists.get({ column, page })
    show(() => list.items.map(row => row.data))
    return list
  }
  const move = (ids, column) => rows.mutateMany(ids, { optimistic: old => ({ ...old, column }), request: () => ids.map(id => save(id, column)) })
  return { tasks, save, loadRow, loadPage, rows, lists, open, move }
}

describe('the visitor\'s own move', () => {
  it('is undone for all rows, though max has freed them', async () => {
    const { open, move, rows } = createBoard(45, {}, { max: 0 })
    const list = open('a')
    for (let count = 0; count < 4; count++) await Promise.all([list.loadMore(), pass(100)])
    await move(range(1, 40), 'b')
    list.refresh()
    await pass(1000)
    expect([list.ids, rows.has(1)]).toEqual([range(41, 45), false])
    await move(range(1, 40), 'a')
    await pass(1000)
    expect([list.ids, list.total]).toEqual([range(1, 45), 45])
  })

  it.each([['that was not loaded', 15, 100], ['during the first page', 1, 0]])('shows for a row %s', async (_which, id, delay) => {
    const { open, move } = createBoard(15)
    const [a, b] = [open('a'), open('b')]
    await pass(delay)
    await move([id], 'b')
    await pass(1000)
    expect([a.ids.includes(id), b.ids, b.total]).toEqual([false, [id], 1])
  })
})

it('has the server\'s rows and totals after one invalidation, when another user has moved a row', async () => {
  const { open, save } = createBoard(15, { sort: undefined })
  for (const id of range(-12, -1)) save(id, 'b')
  const [a, b] = [open('a'), open('b')]
  await pass(100)
  save(3, 'b')
  invalidateCacheStores()
  await pass(1000)
  expect([a.ids.includes(3), a.total, b.ids, b.total]).toEqual([false, 14, range(-12, -3), 13])
})

it.each([1, 15])('has the server\'s total after a reload during the delete of row %i', async (id) => {
  const { open, tasks, rows } = createBoard(17)
  const list = open('a')
  await Promise.all([rows.load(id), pass(100)])
  rows.deleteData(id, () => tasks.delete(id) && after(100))
  for (let count = 0; count < 2; count++) {
    await Promise.all([list.refresh(), pass(1000)])
    expect([list.total, list.data.total]).toEqual([16, 16])
  }
})

it('asks the server when a push has a row that belongs among its pages, and that they lack', async () => {
  const { open, save, rows } = createBoard(3)
  const list = open('a')
  await pass(100)
  save(2, 'b')
  await Promise.all([list.refresh(), pass(100)])
  rows.setData(2, save(2, 'a'))
  await pass(100)
  expect(list.ids).toEqual([1, 2, 3])
})

it('keeps a row that was pushed while a reload found it elsewhere', async () => {
  const { open, save, rows } = createBoard(3)
  const list = open('a')
  await pass(100)
  save(2, 'b')
  list.refresh()
  await pass(5)
  rows.setData(2, save(2, 'a'))
  await pass(100)
  expect([list.ids, list.total]).toEqual([[1, 2, 3], 3])
})

it('reloads again if a numbered page may have counted a row that left meanwhile', async () => {
  const { open, tasks, move } = createBoard(25)
  const list = open('a', 2)
  await pass(100)
  // The row then lies on the first page, and the second lacks it before and after its move.
  for (const id of range(1, 5)) tasks.delete(id)
  list.refresh()
  await pass(5)
  await move([15], 'b')
  await pass(10_000)
  expect(list.total).toBe(19)
})

it('gets the total right when a row leaves and returns during a reload', async () => {
  const { open, rows, move, loadPage } = createBoard(25)
  const list = open('a')
  await Promise.all([rows.load(15), pass(100)])
  const load = loadPage.getMockImplementation()
  loadPage.mockImplementationOnce((...args) => after(5).then(() => load(...args)))
  list.refresh()
  await move([15], 'b')
  await pass(10)
  await move([15], 'a')
  await pass(10_000)
  expect(list.total).toBe(25)
})

it('reloads when a saved edit takes a row beyond its pages, though a later one that fails had taken it out', async () => {
  const listOptions = { where: row => !row.isDone, sort: (a, b) => (a.place ?? a.id) - (b.place ?? b.id) }
  const { list, rows, pages } = await loadedList([page([1, 2], 'b')], { listOptions })
  const write = manualWrite()
  for (const fields of [{ place: 9 }, { isDone: true }]) rows.mutate(1, { optimistic: old => ({ ...old, ...fields }), request: write.request }).catch(() => {})
  await write.answer({ id: 1, name: 'row', place: 9 })
  await write.refuse({ status: 422 })
  expect([list.status, pages.length]).toEqual(['pending', 1])
})

it('puts a record that is inserted with no request in the lists that where says, and counts it once', async () => {
  const { open, save } = createBoard(15)
  const [a, b] = [open('a'), open('b')]
  await pass(100)
  for (const [id, column] of [[16, 'b'], [17, 'a']]) for (const list of [a, b]) list.insert(save(id, column))
  expect([a.ids, a.total, b.ids, b.total]).toEqual([range(1, 10), 16, [16], 1])
})

it.each([[5], [100]])('shows no total that the server never had, when a delete of %i ms overlaps a page', async (duration) => {
  const { open, tasks, rows } = createBoard(35)
  const list = open('a')
  await pass(100)
  const totals = show(() => list.total)
  rows.deleteData(1, () => tasks.delete(1) && after(duration))
  list.loadMore()
  await pass(10_000)
  expect([...new Set(totals)]).toEqual([35, 34])
})

it('takes the total of a page that a refused write has overlapped', async () => {
  const { open, save, rows } = createBoard(35)
  const list = open('a')
  await pass(100)
  save(36, 'a')
  rows.deleteData(1, () => after(100).then(() => Promise.reject({ status: 403 }))).catch(() => {})
  list.loadMore()
  await pass(10_000)
  expect(list.total).toBe(36)
})

it('reloads no further page for the visitor\'s new row that shows beyond the pages', async () => {
  const { open, save } = createBoard(35)
  const list = open('a')
  await pass(100)
  await list.insert({ id: 99, column: 'a' }, { request: () => save(99, 'a') })
  expect(list.ids).toEqual([...range(1, 10), 99])
  await Promise.all([list.refresh(), pass(1000)])
  expect(list.ids).toEqual(range(1, 10))
})

describe('pushes for rows beyond the pages', () => {
  it('are freed, and cost a reload nothing', async () => {
    const { open, save, rows, loadPage } = createBoard(15, {}, { max: 0 })
    const list = open('a')
    await pass(100)
    for (const id of range(101, 600)) rows.setData(id, save(id, 'a'))
    await pass(100)
    expect(rows.ids()).toEqual(range(1, 10))
    loadPage.mockClear()
    await Promise.all([list.refresh(), pass(1000)])
    expect([loadPage.mock.calls.length, list.ids.length, list.total]).toEqual([1, 10, 515])
  })

  it('change nothing on a numbered page', async () => {
    const { open, tasks, rows, loadPage } = createBoard(35)
    const pages = [open('a', 1), open('a', 2)]
    await pass(100)
    rows.setData(33, { ...tasks.get(33) })
    await pass(100)
    expect([pages.map(list => [list.ids, list.total]), loadPage.mock.calls.length]).toEqual([[[range(1, 10), 35], [range(11, 20), 35]], 2])
  })
})

it.each([45, 60, 145])('leaves no blank row when a reload starts %i ms into an edit with no answer and a delete', async (delay) => {
  const { open, tasks, save, rows } = createBoard(13)
  const [a, b] = [open('a'), open('b')]
  await pass(100)
  rows.mutate(1, { optimistic: old => ({ ...old, column: 'b' }), request: () => after(50).then(() => void save(1, 'b')) })
  rows.deleteData(1, () => after(100).then(() => void tasks.delete(1)))
  await pass(delay)
  invalidateCacheStores()
  await pass(1000)
  expect([a.ids.includes(1), a.total, b.ids, b.total]).toEqual([false, 12, [], 0])
})

it('adds one page at a time by offset, and skips no row, when the visitor deletes one during each load', async () => {
  const { open, tasks, rows } = createBoard(45, { sort: undefined })
  const list = open('a')
  await pass(100)
  for (let id = 1; list.hasMore; id++) {
    if (id <= 3) rows.deleteData(id, () => tasks.delete(id) && after(5))
    await Promise.all([list.loadMore(), pass(5000)])
    expect(list.ids.length).toBe(Math.min(10 + 10 * id, tasks.size))
  }
  expect(list.ids).toEqual(range(4, 45))
})

it('makes at most one more request when 1,001 records are edited during a page\'s load', async () => {
  const { open, save, rows, loadPage, loadRow } = createBoard(15)
  const list = open('a')
  for (const id of range(1001, 2001)) rows.setData(id, save(id, 'b'))
  await pass(10_000)
  expect(list.ids).toEqual(range(1, 10))
  expect(loadPage.mock.calls.length + loadRow.mock.calls.length).toBeLessThanOrEqual(2)
})

it('sorts a new row again when the server gives its place', async () => {
  const { list } = await loadedList([[{ id: 'a', place: 1 }, { id: 'b', place: 3 }]], { listOptions: { sort: (a, b) => a.place - b.place } })
  const write = manualWrite()
  list.insert({ id: 'c' }, { request: write.request })
  await settle()
  expect(list.ids).toContain('c')
  await write.answer({ id: 'c', place: 2 })
  expect(list.ids).toEqual(['a', 'c', 'b'])
})

describe('a chat', () => {
  it('keeps to maxPages through 150 pushes and a reconnect, with no request by id', async () => {
    const { open, save, loadRow } = createBoard(3, { where: undefined, sort: undefined, maxPages: 3 }, { max: 0 })
    const chat = open('a')
    await pass(100)
    for (const id of range(4, 153)) {
      chat.insert(save(id, 'a'), { at: 'end' })
      await pass(100)
      expect([chat.ids.length <= 40, chat.ids.at(-1)]).toEqual([true, id])
    }
    invalidateCacheStores()
    await pass(10_000)
    expect([chat.ids.length <= 30, chat.ids, loadRow.mock.calls]).toEqual([true, range(chat.ids[0], chat.ids.at(-1)), []])
  })

  it('sends two quick messages in order', async () => {
    const { list } = await loadedList([page([1])])
    const write = manualWrite()
    for (const name of ['first', 'second']) list.insert({ name }, { at: 'end', request: write.request })
    expect([list.items.map(row => row.data.name), write.calls.length]).toEqual([['row', 'first', 'second'], 1])
    await write.answer({ id: 2, name: 'first' })
    await write.answer({ id: 3, name: 'second' })
    expect(list.ids).toEqual([1, 2, 3])
  })

  it('shows a message once whose echo comes before its answer, and then one that another user sent meanwhile', async () => {
    const { list } = await loadedList([page([1])])
    const seen = show(() => list.items.map(row => row.data.name).join())
    const write = manualWrite()
    list.insert({ name: 'mine' }, { at: 'end', request: write.request })
    for (const message of [{ id: 2, name: 'mine' }, { id: 3, name: 'other' }]) list.insert(message, { at: 'end' })
    await settle()
    await write.answer({ id: 2, name: 'mine' })
    expect([...new Set(seen)]).toEqual(['row', 'row,mine', 'row,mine,other'])
  })

  it('drops a message that was deleted before its answer came, though max has freed the deletion', async () => {
    const { list, rows } = await loadedList([page([1])], { rowOptions: { max: 0 } })
    const write = manualWrite()
    list.insert({ name: 'mine' }, { request: write.request })
    await rows.deleteData(2)
    await pass(100)
    await write.answer({ id: 2, name: 'mine' })
    expect(list.ids).toEqual([1])
  })

  it('asks where once or twice for each of 1,000 kept messages', async () => {
    const where = vi.fn(() => true)
    const { lists, answerPage } = manualList({ listOptions: { where } })
    const chat = lists.get('all')
    await answerPage([])
    await Promise.allSettled(range(1, 1000).map(() => chat.insert({}, { keepOnError: true, request: () => Promise.reject({ status: 422 }) })))
    expect([chat.ids.length, where.mock.calls.length <= 2000]).toEqual([1000, true])
  })
})
