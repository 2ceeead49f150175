// Three lists that overlap, against a server that takes and answers each request when the test says so.
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { clearCacheStores, defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { createNetwork } from '../support/model-server.ts'
import { mount, settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const stepOf = (...types) => fc.record({
  type: fc.constantFrom(...types),
  index: fc.nat(11),
  place: fc.nat(12),
  fate: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'empty', 'refused', 'down', 'lost'),
})
const step = fc.oneof(
  { arbitrary: stepOf('advance'), weight: 9 },
  { arbitrary: stepOf('move', 'move', 'move', 'reorder', 'delete', 'insert'), weight: 4 },
  { arbitrary: stepOf('loadMore', 'loadMore', 'reload', 'invalidate', 'push'), weight: 3 },
)

const FILTERS = ['a', 'b', 'all']
const where = (task, filter) => filter === 'all' || task.column === filter
const sort = (a, b) => a.place - b.place

function createBoard(size, byOffset) {
  const tasks = new Map([1, 2, 3, 4, 5, 6, 7, 8].map(id => [id, { id, column: id % 2 ? 'a' : 'b', place: id }]))
  const { request, ...network } = createNetwork()
  let lastId = tasks.size
  const existing = (id) => {
    if (!tasks.has(id)) throw { statusCode: 404 }
    return tasks.get(id)
  }
  const rowsOf = filter => [...tasks.values()].filter(task => where(task, filter)).sort(sort)
  const save = task => tasks.set(task.id, task).get(task.id)
  return {
    ...network,
    tasks,
    rowsOf,
    save,
    getOne: id => request(() => existing(id)),
    getPage: (filter, cursor, fate) => request(() => {
      const all = rowsOf(filter)
      const rest = cursor === undefined ? all : byOffset ? all.slice(cursor) : all.filter(task => task.place > cursor)
      const next = byOffset ? (cursor ?? 0) + size : rest[size - 1]?.place
      return { items: rest.slice(0, size), next: rest.length > size ? next : null, total: all.length }
    }, fate),
    edit: (id, fields, fate) => request(() => save({ ...existing(id), ...fields }), fate),
    delete: (id, fate) => request(() => existing(id) && void tasks.delete(id), fate),
    create: (fields, fate) => request(() => save({ ...fields, id: ++lastId }), fate),
  }
}

it.each([
  ['one page each', 100, false, {}],
  ['one page each, and max on the rows', 100, false, { max: 0 }],
  ['pages by cursor', 2, false, { max: 0 }],
  ['pages by offset', 2, true, {}],
])('lists with where, sort and %s agree with their server', async (_how, size, byOffset, rowOptions) => {
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 50, size: 'max' }), async (steps) => {
    const server = createBoard(size, byOffset)
    const useRows = defineDataStore(server.getOne, rowOptions)
    const rows = useRows()
    let pageFate = 'ok'
    const store = defineListStore(useRows, (filter, { cursor }) => server.getPage(filter, cursor, pageFate), { where, sort })()
    const lists = FILTERS.map(filter => store.get(() => filter))
    const [a, b, all] = lists

    const faults = []
    /** The first eight tasks, until somebody deletes them. */
    const staying = new Set(server.tasks.keys())
    let isLoaded = false
    const { unmount } = mount(() => () => {
      for (const list of lists) {
        const places = list.items.map(row => row.data?.place).filter(place => place !== undefined)
        if (places.some((place, index) => index && place <= places[index - 1])) faults.push(`a row is out of order, or there twice: ${places}`)
      }
      for (const id of isLoaded && size > 50 ? staying : []) {
        if (a.ids.includes(id) === b.ids.includes(id)) faults.push(`${id} is not in exactly one of ${a.ids} and ${b.ids}`)
      }
      return null
    })

    let unsettled = 0
    function track(promise) {
      unsettled++
      promise.catch(() => {}).then(() => unsettled--)
    }
    let count = 0
    const pick = (items, index) => items[index % items.length]
    const onScreen = index => pick(lists.flatMap(list => list.ids).filter(id => rows.peek(id)), index)
    /** No two tasks ever have the same place. */
    const newPlace = place => place + ++count / 1000
    const other = column => column === 'a' ? 'b' : 'a'
    function edit({ index, fate }, fieldsFor) {
      const id = onScreen(index)
      if (id === undefined) return
      const fields = fieldsFor(rows.peek(id))
      track(rows.mutate(id, { optimistic: old => ({ ...old, ...fields }), request: ({ id }) => server.edit(id, fields, fate) }))
    }
    function withPages({ fate }, act) {
      pageFate = fate === 'down' ? fate : 'ok'
      track(act())
      pageFate = 'ok'
    }

    const act = {
      advance: ({ index }) => server.advance(index),
      move: step => edit(step, task => ({ column: other(task.column) })),
      reorder: step => edit(step, () => ({ place: newPlace(step.place) })),
      delete({ index, fate }) {
        const id = onScreen(index)
        staying.delete(id)
        if (id !== undefined) track(rows.deleteData(id, ({ id }) => server.delete(id, fate)))
      },
      insert({ index, place, fate }) {
        const fields = { column: pick(['a', 'b'], index), place: newPlace(place) }
        track(pick([store.get(fields.column), all], place).insert(fields, { request: () => server.create(fields, fate) }))
      },
      /** Somebody else moves a task that we have, and a socket says so. */
      push({ index }) {
        const id = onScreen(index)
        if (!server.tasks.has(id) || rows.writes(id).length) return
        const task = server.tasks.get(id)
        rows.setData(id, server.save({ ...task, column: other(task.column) }))
      },
      loadMore: step => withPages(step, pick(lists, step.index).loadMore),
      reload: step => withPages(step, pick(lists, step.index).refresh),
      invalidate: () => track(store.invalidate()),
    }

    async function quiet() {
      for (let round = 0; round < 2 || server.open.length; round++) {
        expect(round).toBeLessThan(300)
        server.advance(0)
        await vi.advanceTimersByTimeAsync(server.open.length ? 1 : 20_000)
        await settle()
      }
    }

    await quiet()
    isLoaded = true
    for (const each of steps) {
      act[each.type](each)
      await vi.advanceTimersByTimeAsync(1)
      await settle()
    }
    await quiet()
    for (const list of lists) if (list.status === 'error') track(list.loadMore())
    await quiet()

    // A list with more pages has the server's first rows. One that was moved beyond them may show early, at the end.
    const idsOn = filter => server.rowsOf(filter).map(task => task.id)
    lists.forEach(({ ids }, index) => {
      const expected = idsOn(FILTERS[index])
      if (ids.join() !== expected.filter(id => ids.includes(id)).join()) faults.push(`${FILTERS[index]} has ${ids}, of ${expected}`)
    })
    while (lists.some(list => list.hasMore)) {
      for (const list of lists) track(list.loadMore())
      await quiet()
    }

    const end = { faults: [...faults], unsettled, rows: lists.map(list => list.items.map(row => row.data)), totals: lists.map(list => list.total) }
    const totals = FILTERS.map(filter => idsOn(filter).length)
    // One of several pages cannot tell a write that was lost from one that is under way, so its total may be off.
    if (size < 50 && steps.some(({ fate }) => fate === 'lost')) totals.fill(expect.any(Number))
    // Before any assertion, so that a case that fails leaves nothing to the next.
    unmount()
    clearCacheStores()
    expect(end).toEqual({ faults: [], unsettled: 0, rows: FILTERS.map(server.rowsOf), totals })
    expect(takeWarnings().filter(warning => !/still-waiting|request-loop|many-requests/.test(warning))).toEqual([])
  }), { seed: 27, numRuns: Number(process.env.RUNS ?? 100) })
})
