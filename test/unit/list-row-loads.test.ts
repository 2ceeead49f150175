import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { defineDataStore, defineListStore, invalidateCacheStores } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { manualList, page } from '../support/loads.ts'
import { startServer } from '../support/requests.ts'
import { mount, pass, settle, textComponent } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

/** A table of the rows 1 and 2. Both stores go stale after a minute. */
async function showTable({ first = page([1, 2], 'b', 'old'), hasOpenedRow = false, listOptions = {} } = {}) {
  const options = { staleTime: 60_000, autoClearUnused: false }
  const scene = manualList({ rowOptions: options, listOptions: { ...options, ...listOptions } })
  if (hasOpenedRow) {
    scene.rows.setData(9, { id: 9 })
    scene.rows.get(9)
  }
  const Row = textComponent((props) => {
    const row = scene.useRows().get(() => props.id)
    return () => `${row.data?.name} `
  })
  const open = () => mount(() => {
    const list = scene.useLists().get(() => 'all')
    return () => list.ids.map(id => h(Row, { id, key: id }))
  })
  let table = open()
  await scene.answerPage(first)
  return {
    ...scene,
    list: scene.lists.get('all'),
    text: () => table.text(),
    askedRows: () => scene.rowCalls.map(call => call.id),
    reopen(meanwhile = () => {}) {
      table.unmount()
      meanwhile()
      table = open()
    },
  }
}

const focus = () => window.dispatchEvent(new Event('focus'))

describe('the rows of a list that reloads', () => {
  it.each([
    ['invalidateCacheStores', () => invalidateCacheStores()],
    ['an invalidation of the rows and then the list', ({ rows, lists }) => [rows.invalidate(), lists.invalidate()]],
    ['an invalidation of the list and then the rows', ({ rows, lists }) => [lists.invalidate(), rows.invalidate()]],
    ['an invalidation while the table is closed', ({ reopen }) => reopen(invalidateCacheStores)],
    ['a clear of the rows', ({ rows }) => rows.clear()],
    ['a return to the table', ({ reopen }) => reopen()],
    ['a return to the tab', focus],
    ['a return to the tab that the rows hear of first', focus, { hasOpenedRow: true }],
  ])('make no request after %s', async (_cause, cause, options = {}) => {
    const table = await showTable(options)
    await pass(60_000)
    void cause(table)
    await pass(1000)
    await table.answerPage(page([1, 2], 'b', 'new'))
    expect([table.text(), table.rows.get(1).status, vi.getTimerCount()]).toEqual(['new new ', 'success', 0])
    expect([table.pages.length, table.askedRows()]).toEqual([2, []])
  })

  it('let invalidate resolve when the page has brought them', async () => {
    const { rows, lists, answerPage } = await showTable()
    lists.invalidate()
    const name = rows.invalidate(1).then(() => rows.peek(1).name)
    await settle()
    await answerPage(page([1, 2], null, 'new'))
    expect(await name).toBe('new')
  })

  it.each([
    ['lacks one', ({ answerPage }) => answerPage(page([2])), [1]],
    ['fails', ({ pages }) => pages.at(-1).reject({ statusCode: 500 }), [1, 2]],
    ['is removed', ({ lists }) => lists.remove('all'), [1, 2]],
    ['takes five seconds', () => pass(5000), [1, 2]],
  ])('load by themselves, once, if the reload %s', async (_end, end, asked) => {
    const table = await showTable()
    mount(() => () => [1, 2].map(id => table.rows.get(id).status))
    invalidateCacheStores()
    await settle()
    await end(table)
    await settle()
    expect(table.askedRows()).toEqual(asked)
    await table.answerPage(page([]))
    expect(table.askedRows()).toEqual(asked)
  })
})

describe('a row does not wait', () => {
  it('for a reload that began before it was invalidated', async () => {
    const { rows, list, askedRows } = await showTable()
    list.refresh()
    rows.invalidate(1)
    await settle()
    expect(askedRows()).toEqual([1])
  })

  it('for a next page', async () => {
    const { rows, list, askedRows } = await showTable()
    rows.invalidate(1)
    list.loadMore()
    await settle()
    expect(askedRows()).toEqual([1])
  })

  it('for a list that backs off after failures', async () => {
    const { list, pages, reopen, askedRows } = await showTable()
    for (let count = 0; count < 3; count++) {
      list.refresh()
      pages.at(-1).reject({ statusCode: 500 })
      await settle()
    }
    reopen(invalidateCacheStores)
    expect([askedRows(), pages.length, takeWarnings()]).toEqual([[1, 2], 4, [expect.stringContaining('request-loop')]])
  })

  it('for a list that lacks it', async () => {
    const { rows, list, askedRows } = await showTable()
    list.refresh()
    rows.get(3)
    expect(askedRows()).toEqual([3])
  })

  it('for a list whose pages have only ids', async () => {
    const { answerRow, askedRows } = await showTable({ first: [1] })
    await answerRow(1, { id: 1 })
    invalidateCacheStores()
    await settle()
    expect(askedRows()).toEqual([1, 1])
  })

  it('with its refresh, or to retry a failure', async () => {
    const { rows, list, rowCalls, askedRows } = await showTable()
    list.refresh()
    rows.get(1).refresh()
    rowCalls[0].reject({ statusCode: 500 })
    await settle()
    rows.load(1)
    expect(askedRows()).toEqual([1, 1])
  })

  it('on a return to the tab, if its list does not reload', async () => {
    const { askedRows, pages } = await showTable({ listOptions: { staleTime: Infinity } })
    await pass(60_000)
    focus()
    await pass(1)
    expect([askedRows(), pages.length]).toEqual([[1, 2], 1])
  })

  it('on the server', async () => {
    const loadRow = vi.fn(id => ({ id }))
    const useRows = defineDataStore(loadRow)
    const useLists = defineListStore(useRows, () => [{ id: 1 }])
    await startServer().request(async () => {
      void (await useLists().load('all')).items
      await invalidateCacheStores()
    })
    expect(loadRow).toHaveBeenCalledOnce()
  })
})
