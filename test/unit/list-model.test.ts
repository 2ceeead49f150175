// Lists that overlap, against a server that takes and answers each request when the test says so.
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { defineDataStore, defineListStore, invalidateCacheStores } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { createBoard, sort, where } from '../support/model-board.ts'
import { dropAllStores, mount, pass } from '../support/unit.ts'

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
  { arbitrary: stepOf('move', 'move', 'reorder', 'moveAny', 'delete', 'insert'), weight: 4 },
  { arbitrary: stepOf('loadMore', 'loadMore', 'reload', 'invalidate'), weight: 3 },
  { arbitrary: stepOf('elsewhere', 'elsewhere', 'deliver'), weight: 2 },
)
/** How the second user's changes come. */
const socket = fc.constantFrom('nobody', 'at once', 'at once', 'late', 'never')

const other = column => column === 'a' ? 'b' : 'a'

it.each([
  ['one page each', { size: 100 }],
  ['one page each, with no sort', { size: 100, listOptions: { sort: undefined } }],
  ['one page each, and max on the rows', { size: 100, max: 0 }],
  ['pages by cursor', { max: 0 }],
  ['pages by cursor, shown through peek', { max: 0, peeks: true }],
  ['pages by cursor, with no sort', { max: 0, listOptions: { sort: undefined } }],
  ['pages by offset', { paging: 'offset' }],
  ['numbered pages', { paging: 'numbered', max: 0 }],
  ['maxPages', { max: 0, listOptions: { maxPages: 2 } }],
])('lists with %s agree with their server', { timeout: 0 }, async (_how, { size = 2, paging = 'cursor', max, peeks, listOptions }) => {
  const options = { where, sort, ...listOptions }
  const filters = paging === 'numbered'
    ? [{ column: 'a', page: 0 }, { column: 'a', page: 1 }, { column: 'all', page: 1 }]
    : ['a', 'b', 'all'].map(column => ({ column }))

  await fc.assert(fc.asyncProperty(socket, fc.array(step, { maxLength: 50, size: 'max' }), async (socket, steps) => {
    const server = createBoard(size, paging)
    const useRows = defineDataStore(server.getOne, { max })
    const rows = useRows()
    let pageFate = 'ok'
    const store = defineListStore(useRows, (filter, { cursor }) => server.getPage(filter, cursor, pageFate), options)()
    const lists = filters.map(filter => store.get(() => filter))
    const recordsOf = list => peeks ? list.ids.map(rows.peek) : list.items.map(row => row.data)

    const faults = []
    const check = (isRight, fault) => isRight || faults.push(fault)
    /** The first tasks, until somebody deletes them. */
    const staying = new Set(server.tasks.keys())
    /** The server may have moved these with no word to us, so two lists can learn of it at different times. */
    const unanswered = new Set()
    let isLoaded = false
    const { unmount } = mount(() => () => {
      for (const list of lists) {
        const places = recordsOf(list).map(record => record?.place).filter(place => place !== undefined)
        check(new Set(list.ids).size === list.ids.length, `an id is there twice: ${list.ids}`)
        check(!options.sort || places.every((place, index) => !index || place > places[index - 1]), `out of order, or there twice: ${places}`)
      }
      for (const id of isLoaded && size > 50 && ['nobody', 'at once'].includes(socket) ? staying.difference(unanswered) : []) {
        check(lists[0].ids.includes(id) !== lists[1].ids.includes(id), `${id} is not in exactly one of ${lists[0].ids} and ${lists[1].ids}`)
      }
      return null
    })

    let unsettled = 0
    function track(promise, onSuccess?) {
      unsettled++
      promise.then(onSuccess).catch(() => {}).then(() => unsettled--)
    }
    const pick = (items, index) => items[index % items.length]
    const onScreen = index => pick(lists.flatMap(list => list.ids).filter(id => rows.peek(id)), index)
    /** The rows that the visitor has saved, and the second user has not touched. */
    const [saved, touched, created] = [new Set(), new Set(), new Set()]
    /** The visitor has written to a row whose earlier value nobody knew, so no total can be sure of it. */
    let isBlind = false
    const messages = []

    function edit(id, fate, fields) {
      if (id === undefined) return
      isBlind ||= !rows.peek(id)
      if (fate === 'lost') unanswered.add(id)
      track(rows.mutate(id, { optimistic: old => ({ ...old, ...fields }), request: ({ id }) => server.edit(id, fields, fate) }), () => saved.add(id))
    }
    function withPages({ fate }, act) {
      pageFate = fate === 'down' ? fate : 'ok'
      track(act())
      pageFate = 'ok'
    }

    const act = {
      advance: ({ index }) => server.advance(index),
      move: ({ index, fate }) => edit(onScreen(index), fate, { column: other(rows.peek(onScreen(index))?.column) }),
      reorder: ({ index, fate, place }) => edit(onScreen(index), fate, { place: server.newPlace(place) }),
      /** A row that may never have loaded, or that `max` has freed. */
      moveAny({ index, fate, place }) {
        const id = pick([...staying], index)
        edit(id, fate, place % 2 ? { column: other(server.tasks.get(id)?.column) } : { place: server.newPlace(place) })
      },
      delete({ index, fate }) {
        const id = onScreen(index)
        staying.delete(id)
        if (id !== undefined) track(rows.deleteData(id, ({ id }) => server.delete(id, fate)), () => saved.add(id))
      },
      insert({ index, place, fate }) {
        const fields = { column: pick(['a', 'b'], index), place: server.newPlace(place) }
        const list = pick(lists.filter((_list, index) => where(fields, filters[index])), place)
        created.add(fields.place)
        track(list.insert(fields, { request: () => server.create(fields, fate) }), ({ id }) => saved.add(id) && created.add(id))
      },
      elsewhere({ index, place }) {
        if (socket === 'nobody') return
        const old = pick([...server.tasks.values()], index)
        const kind = old ? place % 4 : 0
        const task = [
          () => server.add({ column: pick(['a', 'b'], index), place: server.newPlace(index) }),
          () => server.save({ ...old, column: other(old.column) }),
          () => server.save({ ...old, place: server.newPlace(index) }),
          () => [server.tasks, staying].forEach(set => set.delete(old.id)) ?? old,
        ][kind]()
        touched.add(task.id)
        // A late message gives the task as it is by then, so that it is never older than an answer.
        const push = () => server.tasks.has(task.id) ? rows.setData(task.id, { ...server.tasks.get(task.id) }) : rows.deleteData(task.id)
        if (socket !== 'never') messages.push(push)
        if (socket === 'at once') act.deliver()
      },
      deliver: () => messages.shift()?.(),
      loadMore: step => withPages(step, pick(lists, step.index).loadMore),
      reload: step => withPages(step, pick(lists, step.index).refresh),
      invalidate: () => track(store.invalidate()),
    }

    const idsOn = filter => server.rowsOf(filter).map(task => task.id)
    const each = visit => filters.forEach((filter, index) => {
      const list = lists[index]
      visit(list, idsOn(filter), filter, `${JSON.stringify(filter)} has ${list.ids} (${list.total}) of ${idsOn(filter)}`)
    })

    await server.quiet()
    isLoaded = true
    for (const each of steps) {
      act[each.type](each)
      await pass(1)
    }
    while (messages.length) act.deliver()
    await server.quiet()
    for (const list of lists) if (list.status === 'error') track(list.loadMore())
    await server.quiet()

    // With no reload, the visitor's saved writes show where they should.
    const hasHeardAll = socket !== 'never' && !(socket === 'late' && paging === 'offset')
    const isFromStart = paging !== 'numbered' && !options.maxPages
    each((list, expected, _filter, state) => {
      const own = [...saved].filter(id => id > 0 && !touched.has(id))
      check(own.every(id => expected.includes(id) || !list.ids.includes(id)), `a row has stayed: ${state}`)
      if (size > 50) check(own.every(id => !expected.includes(id) || list.ids.includes(id)), `a row has not come: ${state}`)
      const older = ids => ids.filter(id => !created.has(id) && !created.has(server.tasks.get(id)?.place))
      if (hasHeardAll && isFromStart && options.sort) {
        check(`${older(list.ids)}` === `${older(expected).slice(0, older(list.ids).length)}`, `a gap, or a stray row: ${state}`)
      }
      if (hasHeardAll && size > 50) check(`${[...list.ids].sort()}` === `${[...expected].sort()}`, `other rows: ${state}`)
      if ((socket === 'nobody' && !isBlind) || (hasHeardAll && size > 50)) check(list.total === expected.length, `a wrong total: ${state}`)
      check(recordsOf(list).every(Boolean), `a blank row: ${state}`)
    })

    // Paging to the end skips no row.
    if (steps.length % 2 && isFromStart) {
      while (lists.some(list => list.hasMore)) {
        for (const list of lists) track(list.loadMore())
        await server.quiet()
      }
      if (hasHeardAll && options.sort) each((list, expected, _filter, state) => check(`${list.ids}` === `${expected}`, `at the end: ${state}`))
    }

    // A list holds the rows that it shows, and those that have left its pages.
    const leftCount = steps.filter(({ type }) => !['advance', 'loadMore', 'reload', 'invalidate', 'deliver'].includes(type)).length
    const shownIds = () => [...new Set(lists.flatMap(list => list.ids))].sort()
    if (max === 0) check(rows.ids().length <= shownIds().length + leftCount, `it holds ${rows.ids()} for ${shownIds()}`)

    // One quiet reload asks for what was shown, and gives what a new list would have.
    const mostPages = lists.reduce((sum, list) => sum + 2 * Math.ceil((list.ids.length + 1) / size) + Math.ceil(leftCount / size), 0)
    Object.assign(server.asked, { pages: 0, ids: 0 })
    track(hasHeardAll ? invalidateCacheStores() : store.invalidate())
    await server.quiet()
    await pass(2000)
    check(server.asked.pages <= mostPages, `${server.asked.pages} requests for pages`)
    each((list, expected, filter, state) => {
      const first = paging === 'numbered' ? filter.page * size : options.maxPages ? expected.indexOf(list.ids[0]) : 0
      const count = paging === 'numbered' ? size : list.hasMore ? Math.ceil(list.ids.length / size) * size : Infinity
      if (first >= 0) check(`${list.ids}` === `${expected.slice(first, first + count)}`, `after a reload: ${state}`)
      check(list.total === expected.length, `the total after a reload: ${state}`)
      check(list.ids.length <= (options.maxPages ?? Infinity) * size, `too many rows: ${state}`)
      check(JSON.stringify(recordsOf(list)) === JSON.stringify(list.ids.map(id => server.tasks.get(id))), `old records: ${state}`)
    })
    if (max === 0) check(`${rows.ids().sort()}` === `${shownIds()}`, `after a reload it holds ${rows.ids()} for ${shownIds()}`)

    const end = { faults: [...new Set(faults)], unsettled }
    // Before any assertion, so that a case that fails leaves nothing to the next.
    unmount()
    dropAllStores()
    expect(takeWarnings().filter(warning => !/still-waiting|request-loop|many-requests/.test(warning))).toEqual([])
    expect(JSON.stringify(end)).toBe('{"faults":[],"unsettled":0}')
  }), { seed: Number(process.env.SEED ?? 27), numRuns: Number(process.env.RUNS ?? 60) })
})
