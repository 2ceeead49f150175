// Writes that are kept after a failure, and writes over many ids.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { cacheStorePlugin, cacheStoreWrites, clearCacheStores, defineDataStore, inBatches } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { endRegistry } from '../../src/runtime/core/store.ts'
import { createDevtoolsModel } from '../../src/runtime/dev/devtools-model.ts'
import { loadedList, manualDataStore, manualWrite, nextTurn, page } from '../support/loads.ts'
import { startServer } from '../support/requests.ts'
import { mount, settle, show } from '../support/unit.ts'

// Or an unsent write would go on guarding the page.
afterEach(() => endRegistry(defaultRegistry()))

const optimistic = old => ({ ...old, likes: old.likes + 1 })
const isPageGuarded = () => !window.dispatchEvent(new Event('beforeunload', { cancelable: true }))

function setUp(ids = [1, 2, 3]) {
  const fetch = vi.fn(ids => ids.map(id => ({ id, likes: 50 })))
  const store = defineDataStore(inBatches(fetch), { name: 'posts' })()
  for (const id of ids) store.setData(id, { id, likes: 0 })
  show(() => ids.map(id => store.get(id).data))
  const write = manualWrite()
  const caught = promise => promise.catch(error => error)
  return {
    store,
    fetch,
    write,
    likes: () => ids.map(id => store.peek(id)?.likes),
    like: (id, options?) => caught(store.mutate(id, { optimistic, request: write.request, ...options })),
    likeAll: (some, options?) => caught(store.mutateMany(some, { optimistic, request: write.request, ...options })),
  }
}

describe('a write with keepOnError', () => {
  async function failed(reason = { status: 422 }) {
    const scene = setUp([1])
    const seen = show(() => scene.store.writes(1).map(({ status, error }) => `${status} ${error?.status}`).join())
    const liking = scene.like(1, { keepOnError: true })
    await settle()
    await scene.write.refuse(reason)
    expect(await liking).toBe(reason)
    return { ...scene, seen, kept: scene.store.writes()[0] }
  }

  it('stays on screen, marked, and is sent again by retry', async () => {
    const { store, likes, write, seen, kept } = await failed()
    expect([likes(), store.isSaving(), store.isSaving(1), kept.ids, isPageGuarded()]).toEqual([[1], false, false, [1], true])
    const retrying = Promise.all([kept.retry(), kept.retry()])
    expect([likes(), store.isSaving(1), write.calls.length]).toEqual([[1], true, 2])
    await write.refuse({ status: 400 })
    await retrying
    kept.retry()
    await settle()
    await write.answer({ id: 1, likes: 7 })
    expect([likes(), isPageGuarded()]).toEqual([[7], false])
    expect([...new Set(seen)]).toEqual(['', 'pending undefined', 'error 422', 'error 400'])
    expect(seen.at(-1)).toBe('')
  })

  it('is taken back by discard, after which retry does nothing', async () => {
    const { store, likes, write, kept } = await failed()
    kept.discard()
    await kept.retry()
    expect([likes(), store.writes(), write.calls.length, isPageGuarded()]).toEqual([[0], [], 1, false])
  })

  it('holds up no load and no later write', async () => {
    const { like, likes, write, kept } = await failed({ status: 503 })
    await nextTurn()
    expect(likes()).toEqual([51])
    like(1)
    kept.retry()
    expect([likes(), write.calls.length]).toEqual([[52], 2])
    await write.answer({ id: 1, likes: 51 })
    expect([likes(), write.calls.length]).toEqual([[52], 3])
  })

  it('keeps its id under max', async () => {
    const { store } = manualDataStore(undefined, { max: 0 })
    await store.mutate(1, { value: { id: 1 }, keepOnError: true, request: () => Promise.reject({ status: 422 }) }).catch(nextTurn)
    expect(store.ids()).toEqual([1])
    store.writes(1)[0].discard()
    await nextTurn()
    expect(store.ids()).toEqual([])
  })

  it('ends when its record is deleted', async () => {
    const { store } = await failed()
    await store.deleteData(1, () => {})
    expect([store.writes(), isPageGuarded()]).toEqual([[], false])
  })

  it('lets its id go under max after a retry', async () => {
    const { store } = manualDataStore(undefined, { max: 0 })
    const request = vi.fn().mockRejectedValueOnce({ status: 422 }).mockResolvedValue({ id: 1 })
    await store.mutate(1, { value: { id: 1 }, keepOnError: true, request }).catch(nextTurn)
    await store.writes(1)[0].retry()
    await nextTurn()
    expect([request.mock.calls.length, store.ids()]).toEqual([2, []])
  })

  it('stays for its other records when one of them is deleted', async () => {
    const { store, write, likeAll, likes } = setUp([1, 2])
    likeAll([1, 2], { keepOnError: true })
    await write.refuse({ status: 422 })
    await store.deleteData(1, () => {})
    expect([likes(), store.writes().length]).toEqual([[undefined, 1], 1])
  })

  it('does not outlive a logout', async () => {
    const { store, write, kept } = await failed()
    clearCacheStores()
    await kept.retry()
    expect([store.peek(1), cacheStoreWrites(), write.calls.length, isPageGuarded()]).toEqual([undefined, [], 1, false])
  })

  it('does not reach the payload', async () => {
    const use = defineDataStore(id => ({ id, likes: 0 }), { name: 'posts' })
    const { text, payload } = await startServer().render(() => () => `${use().get(1).data.likes} ${use().writes().length}`, { async before() {
      await use().load(1)
      await use().mutate(1, { optimistic, keepOnError: true, request: () => Promise.reject({ status: 422 }) }).catch(() => {})
    } })
    expect([text, payload.data['$cs2:posts'].get('')[1]]).toEqual(['0 0', [{ id: 1, likes: 0 }]])
  })

  describe('that creates a row', () => {
    async function failedCreate() {
      const scene = await loadedList()
      const [create, other] = [manualWrite(), manualWrite()]
      scene.list.insert({ name: 'new' }, { keepOnError: true, request: create.request }).catch(() => {})
      const [id] = scene.list.ids
      show(() => scene.rows.get(id).data)
      const editing = scene.rows.mutate(id, { request: other.request }).catch(error => error.code)
      await create.refuse({ status: 422 })
      return { ...scene, create, other, id, editing, kept: scene.rows.writes(id)[0] }
    }

    it('keeps the row through a reload, and that row\'s writes wait for its retry', async () => {
      const { list, lists, id, create, other, kept, answerPage, rowCalls } = await failedCreate()
      list.refresh()
      await answerPage(page([1, 3]))
      expect([list.ids, lists.isSaving(), other.calls, rowCalls]).toEqual([[id, 1, 3], false, [], []])
      kept.retry()
      await create.answer({ id: 7 })
      expect([list.ids, other.calls[0].id]).toEqual([[7, 1, 3], 7])
    })

    it('is in its list again when that is opened anew', async () => {
      const { lists, id, answerPage } = await failedCreate()
      lists.remove('all')
      const list = lists.get('all')
      await answerPage(page([1]))
      expect(list.ids).toEqual([id, 1])
    })

    it.each([
      ['deleteMany', (rows, ids, request) => rows.deleteMany(ids, request), 0],
      ['mutateMany', (rows, ids, request) => rows.mutateMany(ids, { request }), 3],
    ])('does not hold up the other rows of a %s', async (_method, write, left) => {
      const { list, rows } = await failedCreate()
      const request = vi.fn()
      await write(rows, list.ids, request)
      expect([request.mock.calls[0][0].ids, list.ids.length]).toEqual([[1, 2], left])
    })

    it('ends when a page shows that the server has the row, which can then be deleted', async () => {
      const { list, rows, answerPage } = await loadedList()
      await list.insert({ id: 'uuid' }, { keepOnError: true, request: () => Promise.reject({ status: 504 }) }).catch(settle)
      await answerPage(page(['uuid', 1]))
      expect([list.ids, rows.writes()]).toEqual([['uuid', 1], []])
      const request = vi.fn()
      await rows.deleteData('uuid', request)
      expect([request.mock.calls.length, list.ids]).toEqual([1, [1]])
    })

    it('gets no id of ours at its retry, after another insert has taken its temporary id', async () => {
      const { list, rows } = await loadedList()
      const write = manualWrite()
      list.insert({ id: -1 }, { keepOnError: true, request: write.request }).catch(() => {})
      await write.refuse({ status: 429 })
      await list.insert({ id: -1 }, { request: () => ({ id: 100 }) })
      rows.writes()[0].retry()
      expect(write.calls.map(call => call.id)).toEqual([-1, undefined])
    })

    it.each([['discard', ({ kept }) => kept.discard()], ['a delete', ({ rows, id, other }) => rows.deleteData(id, other.request)]])(
      'goes with %s, and nothing is sent', async (_how, end) => {
        const scene = await failedCreate()
        await end(scene)
        expect([await scene.editing, scene.list.ids, scene.rows.writes(), scene.other.calls]).toEqual(['write-cancelled', [1, 2], [], []])
      })
  })
})

it('discards a pending write: one that waits is never sent, and one under way makes the record load', async () => {
  const { store, like, likes, write } = setUp([1])
  const both = Promise.all([like(1), like(1)])
  for (const pending of store.writes().reverse()) pending.discard()
  expect([await both, likes(), write.calls.map(call => call.signal.aborted)]).toMatchObject([[{ name: 'AbortError' }, { name: 'AbortError' }], [0], [true]])
  await write.refuse('aborted')
  await nextTurn()
  expect(likes()).toEqual([50])
})

it('gives the writes of every store, oldest first, also of one that is first used later', async () => {
  const seen = show(() => cacheStoreWrites().map(write => write.ids).join())
  const [first, second] = [setUp(), setUp()]
  second.like(2)
  first.like(1)
  await settle()
  await second.write.answer({ id: 2 })
  expect([seen, first.store.writes().length, second.store.writes()]).toEqual([['', '2,1', '1'], 1, []])
})

it('is not retried or discarded by another request', async () => {
  const server = startServer()
  const use = defineDataStore(id => ({ id }), { name: 'posts' })
  const write = manualWrite()
  let saved
  const first = server.request(async () => {
    const saving = use().mutate(1, { request: write.request })
    saved = use().writes()[0]
    return saving
  })
  await settle()
  const codes = await server.request(() => Promise.all(['retry', 'discard'].map(async method => saved[method]()).map(call => call.catch(error => error.code))))
  await write.answer({ id: 1 })
  expect([codes, await first]).toEqual([['foreign-request', 'foreign-request'], { id: 1 }])
})

describe('a write over many ids', () => {
  it('takes its records for ids that have no data', async () => {
    const { store, calls } = manualDataStore()
    await store.mutateMany([1, 2], { request: () => [{ id: 2 }, { id: 1 }] })
    expect([store.peek(1), store.peek(2), calls]).toEqual([{ id: 1 }, { id: 2 }, []])
  })

  it('makes one request, takes the records in any order, and loads those that the answer lacks', async () => {
    const { store, likeAll, likes, write, fetch } = setUp()
    likeAll([3, 1, 2])
    expect([likes(), write.calls.map(call => call.ids), store.writes(2)]).toEqual([[1, 1, 1], [[3, 1, 2]], store.writes()])
    await write.answer([{ id: 2, likes: 20 }, null, { id: 9, likes: 90 }, { id: 1, likes: 10 }])
    expect(likes()).toEqual([10, 20, 1])
    await nextTurn()
    expect([fetch.mock.calls.map(([ids]) => ids), store.peek(9)]).toEqual([[[3]], { id: 9, likes: 90 }])
  })

  it('resolves for no ids, with no request', async () => {
    const { store, likeAll, write } = setUp()
    expect([await likeAll([]), await store.deleteMany([], write.request), write.calls]).toEqual([undefined, undefined, []])
  })

  it.each([
    ['a Map', new Map([[1, { id: 1, likes: 5 }], [2, { id: 2, likes: 6 }]]), undefined],
    ['merge', { 1: 5, 2: 6 }, (post, counts) => ({ ...post, likes: counts[post.id] })],
  ])('takes its records from %s', async (_what, answer, merge) => {
    const { likeAll, likes, write } = setUp([1, 2])
    likeAll([1, 2], { merge })
    await write.answer(answer)
    expect(likes()).toEqual([5, 6])
  })

  it('that fails is one report and one batch', async () => {
    const onError = vi.fn()
    mount(() => () => null, { install: app => app.use(cacheStorePlugin, { onError }) })
    const ids = Array.from({ length: 20 }, (_, index) => index)
    const { likeAll, likes, write, fetch } = setUp(ids)
    likeAll(ids)
    await write.refuse({ status: 500 })
    expect(new Set(likes())).toEqual(new Set([0]))
    await nextTurn()
    expect([onError.mock.calls, fetch.mock.calls.length]).toMatchObject([[[{ type: 'write', id: 0, ids }]], 1])
  })

  it('waits for its turn at each id, and writes over the same ids never block each other', async () => {
    const { like, likeAll, write } = setUp()
    like(2)
    likeAll([1, 2])
    likeAll([3, 2, 1])
    like(3)
    for (const count of [1, 2, 3, 4]) {
      expect(write.calls).toHaveLength(count)
      await write.answer()
    }
    expect(write.calls.map(call => call.ids ?? call.id)).toEqual([2, [1, 2], [3, 2, 1], 3])
  })

  it('sends nothing that waited behind it at a logout', async () => {
    const { like, likeAll, write } = setUp()
    const both = Promise.all([likeAll([1, 2]), like(2)])
    clearCacheStores()
    expect([await both, write.calls.length]).toMatchObject([[{ name: 'AbortError' }, { name: 'AbortError' }], 1])
  })

  it('gets the real id of a row that was being created', async () => {
    const { list, rows } = await loadedList()
    const write = manualWrite()
    list.insert({}, { request: write.request })
    rows.deleteMany(list.ids.slice(0, 2), write.request).catch(() => {})
    await write.answer({ id: 7 })
    expect([write.calls[1].ids, list.ids]).toEqual([[7, 1], [2]])
  })

  it('goes on without a row whose create fails', async () => {
    const { list, rows } = await loadedList(undefined, { rowOptions: { max: 0 } })
    const write = manualWrite()
    list.insert({}, { request: write.request }).catch(() => {})
    rows.deleteMany(list.ids, write.request)
    await write.refuse({ status: 422 })
    await nextTurn()
    expect([rows.writes()[0].ids, rows.ids()]).toEqual([[1, 2], [1, 2]])
    await write.answer()
    expect([write.calls[1].ids, list.ids]).toEqual([[1, 2], []])
  })

  it('deletes, and is undone by values', async () => {
    const { list, rows } = await loadedList([page([1, 2, 3])])
    const old = new Map([1, 3].map(id => [id, rows.peek(id)]))
    expect(await rows.deleteMany([1, 3], () => ({ ok: true }))).toBeUndefined()
    expect(list.ids).toEqual([2])
    rows.mutateMany([1, 3], { value: id => old.get(id), request: manualWrite().request }).catch(() => {})
    expect(list.ids).toEqual([1, 2, 3])
  })

  it('that deletes and gets a 404 asks which ids are gone', async () => {
    const { store, fetch, likes } = setUp([1, 2])
    fetch.mockReturnValue([{ id: 2, likes: 5 }])
    await expect(store.deleteMany([1, 2], () => Promise.reject({ status: 404 }))).rejects.toEqual({ status: 404 })
    await nextTurn()
    expect(likes()).toEqual([undefined, 5])
  })

  it.each([
    [[1, 1]], [[1, null]], [1], ['12'], [undefined], [[1], { mayChangeId: true }], [[1], { optimistic: undefined, value: { id: 1 } }],
    [[1], { value: () => ({}) }], [[1], { merge: true }],
  ])('of %j with %j is refused alone', async (ids, options = {}) => {
    const { store, like, likeAll, likes, write } = setUp([1])
    like(1)
    expect(await likeAll(ids, options)).toMatchObject({ code: 'bad-write', message: expect.stringMatching(/"posts".*mutateMany\(/) })
    expect([likes(), write.calls.length, store.writes().length]).toEqual([[1], 1, 1])
  })

  it('is one line in DevTools, which shows it when it is kept', async () => {
    const model = createDevtoolsModel(defaultRegistry())
    const { likeAll, write } = setUp()
    likeAll([1, 2], { keepOnError: true })
    await write.refuse(Object.assign(new Error('Locked'), { status: 423 }))
    expect(model.timeline().filter(event => event.kind === 'write')).toMatchObject([{ cause: 'mutateMany()', ids: ['1', '2'], state: 'failed' }])
    expect(model.stores()[0].entries[0]).toMatchObject({ loads: [{ pendingWrites: 0, keptWrites: [expect.stringContaining('Locked')] }] })
    expect(model.stores()[0].entries[0].keptBy).toContain('a kept write')
  })
})
