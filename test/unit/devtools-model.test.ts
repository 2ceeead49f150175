import { parse, stringify } from 'devalue'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { defineComponent, h, nextTick, watchEffect } from 'vue'
import { defineCacheStore, defineDataStore, inBatches, useEntryData, useEntryState } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { createDevtoolsModel } from '../../src/runtime/dev/devtools-model.ts'
import type { DevtoolsModel } from '../../src/runtime/dev/devtools-model.ts'
import { REPORT } from '../../src/runtime/dev/server-report.ts'
import { recordTimeline } from '../../src/runtime/dev/timeline.ts'
import { writeReport } from '../../src/runtime/dev/write-report.ts'
import { writePayload } from '../../src/runtime/nuxt/write-payload.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualList, manualWrite, nextTurn, page } from '../support/loads.ts'
import { openPage, startServer } from '../support/requests.ts'
import { inScope, mount, settle, show } from '../support/unit.ts'

let model: DevtoolsModel

beforeEach(() => {
  model = createDevtoolsModel(defaultRegistry())
})

const firstStore = () => model.stores()[0]!
const firstEntry = () => firstStore().entries[0]!
const toRecords = (ids: number[]) => ids.map(id => ({ id }))

describe('a store\'s users', () => {
  it('are its components, templates, entries, scopes and calls of mount', () => {
    const use = defineCacheStore(() => ({}))
    const Row = defineComponent({ name: 'ListRow', setup: () => (use(), () => null) })
    const Cell = defineComponent({ name: 'ListCell', render: () => use().ids().length })
    mount(() => () => [h(Row), h(Row), h(Cell)])
    defineCacheStore(() => ({ other: use() }), { name: 'teams' })().get('a')
    inScope(use)
    use().mount()
    expect(firstStore().useCount).toBe(6)
    expect(firstStore().users).toEqual(['<ListRow> × 2', '<ListCell>', 'teams("a")', 'an effect scope', 'mount()'])
  })
})

describe('an entry is kept', () => {
  it('by the use count', () => {
    const use = defineCacheStore(() => ({}))
    inScope(() => use().get(1))
    expect(firstEntry().keptBy).toEqual(['use count 1'])
  })

  it('until a user has left, when nobody was counted', () => {
    defineCacheStore(() => ({}))().get(1)
    expect(firstEntry().keptBy).toEqual(['no user has left yet'])
  })

  it('for good, when its user turned clearing off', () => {
    const use = defineCacheStore(() => ({}))
    inScope(() => use({ autoClearUnused: false }).get(1))
    expect(firstEntry().keptBy).toEqual(['autoClearUnused is off'])
  })

  it('by the scopes and entries that hold it', () => {
    const store = defineCacheStore(() => ({}), { gcTime: Infinity })()
    inScope(() => store.get(1))
    defineCacheStore(() => ({ other: store.get(1) }), { name: 'teams' })().get('a')
    expect(firstEntry().keptBy).toEqual(['held by an effect scope', 'held by teams("a")'])
  })

  it('by a live reader, and by the room under `max` once that has stopped', () => {
    const store = defineCacheStore(() => ({}), { max: 3, autoClearUnused: false })()
    const stop = watchEffect(() => store.get(1))
    expect(firstEntry().keptBy).toEqual(['read by a live effect'])
    stop()
    expect(firstEntry().keptBy).toEqual(['idle, 1 of max 3'])
  })

  it('by an awaited load, and by `gcTime` after it', async () => {
    const { store, answer } = manualDataStore(undefined, { gcTime: Infinity })
    store.load(1)
    expect(firstEntry().keptBy).toEqual(['awaited by load()'])
    await answer(1, 'Ada')
    expect(firstEntry().keptBy).toEqual(['idle, within gcTime Infinity'])
  })
})

describe('loads', () => {
  it('go by their key, or by their place when they have none', () => {
    defineCacheStore(() => ({ first: useEntryData(() => 1), second: useEntryData('comments', () => 2) }))().get(1)
    expect(firstEntry().loads).toMatchObject([{ key: '#1', status: 'pending' }, { key: 'comments', status: 'pending' }])
  })

  it('go stale for the invalidated entry alone, and then for its whole store', async () => {
    const store = defineDataStore((id: number) => id)()
    await Promise.all([store.load(1), store.load(2)])
    const staleIds = () => firstStore().entries.filter(({ loads }) => loads[0]!.isStale).map(({ id }) => id)
    model.invalidate(firstEntry().nodeId)
    expect(staleIds()).toEqual(['1'])
    model.invalidate(firstStore().nodeId)
    expect(staleIds()).toEqual(['1', '2'])
  })
})

describe('a batch', () => {
  it('is pending, and then done with the ids that its answer lacked', async () => {
    const { promise, resolve } = Promise.withResolvers<{ id: number }[]>()
    const store = defineDataStore(inBatches((_ids: number[]) => promise))()
    for (const id of [1, 2]) store.get(id)
    await nextTurn()
    expect(firstStore().timeline).toMatchObject([{ side: 'browser', state: 'pending', ids: ['1', '2'] }])
    resolve([{ id: 1 }])
    await nextTurn()
    expect(firstStore().timeline).toMatchObject([{ state: 'done', missing: ['2'] }])
  })

  it('fails with the message of what it threw', async () => {
    defineDataStore(inBatches(() => Promise.reject(new Error('Down'))))().get(1)
    await nextTurn()
    expect(firstStore().timeline).toMatchObject([{ state: 'failed', error: 'Down' }])
  })

  it('is aborted when its last entry ends, whatever it throws then', async () => {
    const store = defineDataStore(inBatches((_ids, { signal }) => new Promise<[]>((_resolve, reject) => signal.addEventListener('abort', reject))))()
    store.get(1)
    await nextTurn()
    store.remove(1)
    await nextTurn()
    expect(firstStore().timeline).toMatchObject([{ kind: 'removal' }, { state: 'aborted' }])
  })

  it('is listed only under the stores that asked', async () => {
    defineDataStore(inBatches(toRecords))().get(1)
    defineDataStore(inBatches(toRecords))().get(2)
    await nextTurn()
    expect(firstStore().timeline).toMatchObject([{ ids: ['1'] }])
  })

  it('drops out after two hundred newer ones', async () => {
    const store = defineDataStore(inBatches(toRecords, { size: 1 }))()
    for (let id = 0; id <= 200; id++) store.get(id)
    await nextTurn()
    expect(model.timeline()).toHaveLength(200)
    expect(model.timeline().at(-1)!.ids).toEqual(['1'])
  })
})

describe('the timeline', () => {
  const lines = () => model.timeline().reverse().map(({ labels, kind, cause, ids, state }) => `${labels} ${kind} ${cause} ${ids} ${state}`)

  it('has loads, pages, writes, setData and invalidations in one order, each with its cause', async () => {
    const { lists, rows, answerPage, answerRow } = manualList()
    const write = manualWrite()
    const list = lists.get('all')
    await answerPage(page([1], 'b'))
    list.loadMore()
    await answerPage(page([2]))
    for (const id of [1, 2]) rows.setData(id, { id })
    rows.setData(1, old => ({ ...old }))
    show(() => rows.get(1).data)
    rows.invalidate()
    await settle()
    await answerRow(1, { id: 1 })
    rows.mutate(1, { request: write.request })
    await write.answer({ id: 1 })
    rows.deleteData(2, write.request).catch(() => {})
    await write.refuse({ status: 403 })
    list.insert({ id: -1 }, { request: write.request })
    rows.deleteData(2)
    expect(lines()).toEqual([
      'lists page read "all" done',
      'lists page loadMore() "all" done',
      'rows setData a value 1,2 done',
      'rows setData an updater 1 done',
      'rows invalidation invalidate()  done',
      'rows load invalidated 1 done',
      'rows write mutate() 1 done',
      'rows write deleteData() 2 failed',
      'rows write insert() -1 pending',
      'rows setData deleteData() 2 done',
    ])
    expect(model.timeline().map(event => typeof event.milliseconds).filter(type => type === 'number')).toHaveLength(5)
    await write.answer({ id: 3 })
  })

  it('says why each load was made that the app did not ask for', async () => {
    vi.useFakeTimers()
    onTestFinished(() => vi.useRealTimers())
    const { use, store, answer, refuse } = manualDataStore(undefined, { name: 'aging', staleTime: 0, refetchInterval: 100 })
    show(() => store.get(1).data)
    await refuse(1, 'down')
    store.load(1).catch(() => {})
    await refuse(1, 'down')
    for (const happen of [() => inScope(() => use().get(1)), () => inScope(() => use().get(1)), () => window.dispatchEvent(new Event('focus'))]) {
      happen()
      await answer(1, 'data')
    }
    await vi.advanceTimersByTimeAsync(100)
    expect(model.timeline().reverse().map(event => event.cause))
      .toEqual(['read', 'retry', 'retry', 'stale, with a new user', 'stale, on return', 'refetchInterval'])
    store.clear()
  })

  it('has a batch that is called outside any store', async () => {
    await inBatches(toRecords)(1)
    expect(lines()).toEqual(['no store batch called by hand 1 done'])
  })

  it('tells a load that was aborted from one that timed out', async () => {
    const { store } = manualDataStore(undefined, { name: 'slow', timeout: 5 })
    store.get(1).refresh()
    await store.load(1).catch(() => {})
    expect(lines()).toEqual(['slow load read 1 aborted', 'slow load refresh() 1 failed'])
  })

  it('has one event for the loads that join a batch after an await', async () => {
    const batched = inBatches(toRecords)
    const store = defineDataStore(async (id, context) => batched(await id, context), undefined, { name: 'late' })()
    await Promise.all(Array.from({ length: 10 }, (_, id) => store.load(id)))
    expect(lines()).toEqual(['late batch read 0,1,2,3,4,5,6,7,8,9 done'])
  })

  it.each([[9, []], [10, [expect.stringMatching(/many-requests in store "rows".* 10 requests.*inBatches/)]]])(
    'shows %i single requests one by one, and development names ten or more', async (count, warnings) => {
      const store = defineDataStore(async id => id, undefined, { name: 'rows' })()
      await Promise.all(Array.from({ length: count }, (_, id) => store.load(id)))
      for (let id = 100; id < 120; id++) await store.load(id)
      expect([lines().length, takeWarnings()]).toEqual([count + 20, warnings])
    })
})

it('gives an id\'s age, its pending writes and its lists', async () => {
  const { lists, rows, answerPage } = manualList()
  const start = Date.now()
  for (const filter of ['a', 'b']) {
    lists.get(filter)
    await answerPage(page([1]))
  }
  for (const _write of [1, 2]) rows.mutate(1, { request: manualWrite().request }).catch(() => {})
  const [row] = firstStore().entries
  expect(row).toMatchObject({ lists: ['lists("a")', 'lists("b")'], loads: [{ pendingWrites: 2 }] })
  expect(row.keptBy.slice(0, 2)).toEqual(['a pending write × 2', 'a row of lists("a")'])
  expect(row.loads[0].dataTime).toBeGreaterThanOrEqual(start)
  rows.clear()
})

describe('the server\'s report', () => {
  /** Runs `use` in a request, and opens the page that it wrote. Returns the payload as text. */
  async function visit(use: () => unknown) {
    const text = await startServer().request(async ({ registry }) => {
      const timeline = recordTimeline(registry)
      await use()
      const payload = { data: {} }
      writePayload(registry, payload, {})
      writeReport(payload, timeline, {})
      return stringify(payload)
    })
    openPage(parse(text))()
    model = createDevtoolsModel(defaultRegistry())
    return text
  }

  it('gives the bytes of each id\'s state and data, and of the store', async () => {
    const use = defineDataStore((id: number) => 'é'.repeat(id), ({ id }) => ({ note: useEntryState('note', () => 'n'.repeat(id!)) }), { name: 'texts' })
    await visit(() => Promise.all([use().load(100), use().load(900)]))
    use()
    const [small, large] = firstStore().entries
    expect(large!.payloadBytes! - small!.payloadBytes!).toBe(800 * 3)
    expect(firstStore().payloadBytes).toBeGreaterThan(1000 * 3)
    expect(firstStore().payloadBytes).toBeLessThan(1000 * 3 + 200)
  })

  it('brings the server\'s batches, and leaves the payload once it is read', async () => {
    const use = defineDataStore(inBatches(toRecords), undefined, { name: 'people' })
    await visit(() => Promise.all([use().load(1), use().load(2)]))
    use()
    expect(firstStore().timeline).toMatchObject([{ side: 'server', state: 'done', ids: ['1', '2'] }])
    expect(defaultRegistry().page!.host.payload).not.toHaveProperty(REPORT)
  })

  it('holds no id of a store that does not hydrate, and no text of an error', async () => {
    const useHidden = defineDataStore(inBatches((ids: string[]) => ids.map(id => ({ id }))), undefined, { name: 'hidden', hydrate: false })
    const useBroken = defineDataStore(inBatches(() => Promise.reject(new Error('secret message'))), undefined, { name: 'broken' })
    const text = await visit(() => Promise.allSettled([useHidden().load('secret id'), useBroken().load(1)]))
    expect(model.timeline()).toMatchObject([{ labels: ['broken'], state: 'failed' }])
    expect(text).not.toContain('secret')
  })

  it('is absent from a page without stores', async () => {
    expect(await visit(() => {})).not.toContain(REPORT)
  })

  it('names a store that the browser has not asked for, until it does', async () => {
    const use = defineCacheStore(() => ({}), { name: 'people' })
    await visit(() => use().get(1))
    expect(model.unclaimed()).toMatchObject([{ name: 'people' }])
    use()
    expect(model.unclaimed()).toEqual([])
  })

  it('shows the data of an unread id without building it', async () => {
    const creator = vi.fn(() => ({}))
    const use = defineDataStore(() => 'Ada', creator, { name: 'people' })
    await visit(() => use().load(1))
    creator.mockClear()
    use()
    expect(model.values(firstEntry().nodeId)).toEqual({ 'saved data': [{ key: 'data', value: 'Ada' }] })
    expect(creator).not.toHaveBeenCalled()
  })

  it('shows an id that was freed unread as retired', async () => {
    const use = defineCacheStore(() => ({}), { name: 'people' })
    await visit(() => use().get(1))
    inScope(use).stop()
    await nextTick()
    expect(firstEntry()).toMatchObject({ phase: 'retired', keptBy: ['for a late hydration'] })
    expect(firstStore().idCount).toBe(0)
  })
})
