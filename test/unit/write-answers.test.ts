// Which answer is the record, and what happens when a record's id changes.
import { describe, expect, it } from 'vitest'
import { h, nextTick } from 'vue'
import { clearCacheStores, defineDataStore, defineListStore, inBatches } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { loadedList, manualDataStore, manualList, manualWrite, nextTurn, page } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { inScope, mount, settle, show, textComponent } from '../support/unit.ts'

function shown(data, options?) {
  const manual = manualDataStore(undefined, { name: 'posts', ...options })
  manual.store.setData(1, data)
  show(() => manual.store.get(1).data)
  return manual
}

const optimistic = old => ({ ...old, title: 'changed' })

describe('an answer', () => {
  it.each([[''], [null], [undefined], ['OK'], [true], [1], [{ ok: true }], [[{ id: 1 }]], [{ id: null }]])(
    'of %j is no record: the change stays, and the record loads again', async (answer) => {
      const { store, asked } = shown({ id: 1, title: 'old' })
      expect(await store.mutate(1, { optimistic, request: () => answer })).toBe(answer)
      await settle()
      expect([store.peek(1), asked()]).toEqual([{ id: 1, title: 'changed' }, [1]])
    })

  it('with another key is none either, and development suggests mayChangeId', async () => {
    const { store, asked } = shown({ id: 1, title: 'old' })
    await store.mutate(1, { optimistic, request: () => ({ id: 90, postId: 1 }) })
    await settle()
    expect([store.peek(1).title, store.has(90), asked()]).toEqual(['changed', false, [1]])
    expect(takeWarnings()).toEqual([expect.stringMatching(/other-record in store "posts".*90.*mayChangeId/)])
  })

  it.each([
    [{ theme: 'dark' }, { theme: 'light' }, true], [{ theme: 'dark' }, { ok: true }, false], [{}, { theme: 'dark' }, false],
    [['a'], [], true], [['a'], { ok: true }, false], [new Map(), { ok: true }, false],
    ['text', 'other', true], ['text', '', false], [10, { ok: true }, false], [null, { ok: true }, false],
    [{ id: '1' }, { id: '1', title: 'saved' }, true],
  ])('to the data %j of %j is the record: %s', async (data, answer, isRecord) => {
    const { store, calls } = shown(data)
    await store.mutate(1, { request: () => answer })
    await settle()
    expect([store.peek(1), calls.length]).toEqual(isRecord ? [answer, 0] : [data, 1])
  })

  it.each([[{ id: 2 }, true], [{ ok: true }, false], ['OK', false], [null, false], [true, false]])(
    'of %j to an id with no data is the record: %s', async (answer, isRecord) => {
      const { store } = manualDataStore()
      await store.mutate(2, { request: () => answer })
      expect(store.peek(2)).toEqual(isRecord ? answer : undefined)
    })

  it('is matched by the store\'s key, as its batches and lists are', async () => {
    const useRows = defineDataStore(inBatches(codes => codes.map(code => ({ code, id: 0 }))), { key: 'code' })
    await useRows().load('a')
    await useRows().mutate('a', { request: () => ({ code: 'a', id: 5 }) })
    const list = await defineListStore(useRows, () => [{ code: 'b', id: 1 }])().load('all')
    expect([useRows().peek('a').id, list.ids]).toEqual([5, ['b']])
  })

  it.each([
    [{ id: 1, title: 'old', likes: 0 }, { id: 1, likes: 1 }, { id: 1, title: 'old', likes: 1 }],
    [{ theme: 'dark', font: 'serif' }, { theme: 'light' }, { theme: 'light', font: 'serif' }],
    [null, { id: 1 }, { id: 1 }],
  ])('to the data %j of %j may be a part: the other fields stay, and the record loads again', async (data, answer, joined) => {
    const { store, calls } = shown(data)
    await store.mutate(1, { request: () => answer })
    await settle()
    expect([store.peek(1), calls.length]).toEqual([joined, 1])
  })

  it('of 410 to a delete means that it has worked', async () => {
    const { store, calls } = shown({ id: 1 })
    await store.deleteData(1, () => Promise.reject({ status: 410 }))
    await settle()
    expect([store.get(1).error.code, calls]).toEqual(['deleted', []])
  })

  it('of 404 to a delete means that it has worked, if the loader no longer finds the record', async () => {
    const { store, refuse } = shown({ id: 1 })
    const deleting = store.deleteData(1, () => Promise.reject({ status: 404 }))
    await settle()
    await refuse(1, { status: 404 })
    await deleting
    expect(store.get(1).error.code).toBe('deleted')
  })

  it('of 404 to a delete is a failure if the loader finds the record, as when the route is wrong', async () => {
    const { store, answer } = shown({ id: 1 })
    const deleting = store.deleteData(1, () => Promise.reject({ status: 404 })).catch(error => error)
    await settle()
    await answer(1, { id: 1 })
    expect([await deleting, store.peek(1)]).toEqual([{ status: 404 }, { id: 1 }])
  })

  it('of 409 shows the other edit, and one of 404 that the record is gone', async () => {
    const { store, answer, refuse } = shown({ id: 1, title: 'old' })
    const save = status => store.mutate(1, { optimistic, request: () => Promise.reject({ status }) }).catch(settle)
    await save(409)
    await answer(1, { id: 1, title: 'theirs' })
    expect(store.peek(1).title).toBe('theirs')
    await save(404)
    await refuse(1, { status: 404 })
    expect(store.peek(1)).toBeUndefined()
  })
})

describe('merge', () => {
  it('gets the record with the change and any answer, and nothing loads', async () => {
    const { store, calls } = shown({ id: 1, title: 'old', likes: 0 })
    await store.mutate(1, { optimistic, request: () => ({ id: 90, count: 7 }), merge: (post, { count }) => ({ ...post, likes: count }) })
    await settle()
    expect([store.peek(1), calls]).toEqual([{ id: 1, title: 'changed', likes: 7 }, []])
  })

  it('that throws fails its write alone, and the saved change stays', async () => {
    const { store, asked } = shown({ id: 1, title: 'old' })
    const failing = store.mutate(1, { optimistic, request: () => '', merge: (_post, answer) => answer.data.post })
    const next = store.mutate(1, { request: () => {} })
    await expect(failing).rejects.toMatchObject({ code: 'bad-merge', message: expect.stringMatching(/"posts".*TypeError/), cause: expect.any(TypeError) })
    await next.then(settle)
    expect([store.peek(1).title, asked()]).toEqual(['changed', [1]])
  })

  it('is not called for an id with no data', async () => {
    const { store } = manualDataStore()
    await store.mutate(1, { request: () => 5, merge: post => ({ ...post, likes: post.likes }) })
    expect(store.peek(1)).toBeUndefined()
  })

  it('gives a new row its id from a bare answer', async () => {
    const { list, pages } = await loadedList()
    const saved = await list.insert({ name: 'new' }, { request: () => 7, merge: (row, id) => ({ ...row, id }) })
    await settle()
    expect([saved, list.ids, pages]).toEqual([{ id: 7, name: 'new' }, [7, 1, 2], []])
  })
})

describe('value', () => {
  it.each(['pending', 'saved'])('undoes a %s delete at once, in its old place', async (phase) => {
    const { list, rows } = await loadedList([{ ...page([1, 2, 3]), total: 3 }])
    const write = manualWrite()
    const value = rows.peek(2)
    rows.deleteData(2, write.request)
    if (phase === 'saved') await write.answer()
    rows.mutate(2, { value, request: write.request })
    expect([list.ids, list.total, rows.get(2).status, rows.get(2).error]).toEqual([[1, 2, 3], 3, 'success', undefined])
    if (phase === 'pending') await write.answer()
    expect(list.ids).toEqual([1, 2, 3])
    await write.answer({ id: 2, name: 'restored' })
    expect([list.ids, list.total, rows.peek(2).name]).toEqual([[1, 2, 3], 3, 'restored'])
  })

  it('leaves the record deleted if it fails', async () => {
    const { list, rows } = await loadedList()
    rows.deleteData(2)
    await rows.mutate(2, { value: { id: 2 }, request: () => Promise.reject({ status: 403 }) }).catch(() => {})
    expect([list.ids, rows.get(2).error.statusCode]).toEqual([[1], 404])
  })
})

describe('a record whose id changes', () => {
  async function setUp() {
    const scene = manualList({ rowOptions: { key: 'slug' }, rowCreator: ({ id, mutate, deleteData }) => ({ own: id, mutate, deleteData }) })
    const both = ['feed', 'mine'].map(filter => scene.lists.get(filter))
    for (const index of [0, 1]) await scene.answerPage([{ slug: 'x' }, { slug: 'a', likes: 0 }, { slug: 'y' }], index)
    const write = manualWrite()
    const rename = id => scene.rows.mutate(id, { mayChangeId: true, request: write.request })
    return { ...scene, both, write, rename }
  }

  it('is one record, in its place in every list, and its waiting writes get the new id', async () => {
    const { rows, both, write, rename, rowCalls } = await setUp()
    const [view, held, key] = [rows.get(() => 'a'), rows.get('a'), rows.keyOf('a')]
    const seen = show(() => [view.data?.slug, held.data?.likes, view.own].join())
    rename('a')
    held.mutate({ optimistic: old => ({ ...old, likes: old.likes + 1 }), request: write.request })
    await write.answer({ slug: 'b', likes: 0 })
    expect([both.map(list => list.ids.join()), rows.ids(), rows.keyOf('b')]).toEqual([['x,b,y', 'x,b,y'], ['x', 'y', 'b'], key])
    expect([seen.at(-1), write.calls[1].id, rows.writes('a')[0].ids]).toEqual(['b,1,b', 'b', ['b']])
    await write.answer({ slug: 'b', likes: 5 })
    held.deleteData(write.request).catch(() => {})
    expect([seen.at(-1), write.calls[2].id, both[0].ids, rowCalls]).toEqual(['b,5,b', 'b', ['x', 'y'], []])
    await write.refuse({ status: 403 })
  })

  it('sends the writes that wait under either id in the order in which they were made', async () => {
    const { rows, write, rename } = await setUp()
    const sent = []
    const edit = (id, name) => rows.mutate(id, { request: () => sent.push(name) && { slug: 'b' } })
    rename('a')
    rows.mutate('b', { request: write.request })
    edit('a', 'first')
    edit('b', 'second')
    await write.answer({ slug: 'b' })
    await write.answer({ slug: 'b' })
    await settle()
    expect(sent).toEqual(['first', 'second'])
  })

  it('can change again, and back', async () => {
    const { rows, both, write, rename } = await setUp()
    const view = rows.get(() => 'a')
    for (const slug of ['b', 'c', 'a', 'b']) {
      rename('a')
      await write.answer({ slug })
      expect([view.data.slug, both[0].ids, rows.keyOf(slug)]).toEqual([slug, ['x', slug, 'y'], '"a"'])
    }
  })

  it('loads under the new id when the old one is invalidated', async () => {
    const { rows, write, rename, rowCalls } = await setUp()
    const held = rows.get('a')
    show(() => held.data)
    rename('a')
    await write.answer({ slug: 'b', likes: 0 })
    rows.invalidate('a')
    await settle()
    held.refresh()
    expect(rowCalls.map(call => call.id)).toEqual(['b', 'b'])
  })

  it('is not split by a page from before, and gives its old id up to a record on a later one', async () => {
    const { rows, both: [list], write, rename, answerPage } = await setUp()
    list.refresh()
    rename('a')
    await write.answer({ slug: 'b' })
    await answerPage([{ slug: 'a', likes: 0 }])
    expect([list.ids, rows.peek('a')]).toEqual([['b'], { slug: 'b', likes: 0 }])
    list.refresh()
    await answerPage([{ slug: 'a', likes: 9 }, { slug: 'b' }])
    expect([list.ids, rows.peek('a').likes, new Set(list.ids.map(rows.keyOf)).size]).toEqual([['a', 'b'], 9, 2])
  })

  it('shows once if a page has brought the new id before the answer', async () => {
    const { lists, write, rename, answerPage } = await setUp()
    const list = lists.get('other')
    await answerPage({ items: [{ slug: 'a' }], next: 1 })
    rename('a')
    list.loadMore()
    await answerPage([{ slug: 'b' }, { slug: 'z' }])
    await write.answer({ slug: 'b' })
    expect(list.ids).toEqual(['b', 'z'])
  })

  it('loads again if it was invalidated in mid-write', async () => {
    const { rows, write, rename, rowCalls } = await setUp()
    show(() => rows.get('a').data)
    rename('a')
    rows.invalidate('a')
    await write.answer({ slug: 'b' })
    expect(rowCalls.map(call => call.id)).toEqual(['b'])
  })

  it('is found again by its lists if the answer does not tell the new id', async () => {
    const { lists, rows, answerPage, rowCalls } = manualList({ listOptions: { where: (task, column) => task.column === column } })
    const list = lists.get('b')
    show(() => list.items.map(row => row.data))
    await answerPage([{ id: 1, column: 'a' }, { id: 2, column: 'b' }])
    await rows.mutate(1, { optimistic: old => ({ ...old, column: 'b' }), mayChangeId: true, request: () => '' })
    await settle()
    await answerPage([{ id: 9, column: 'b' }, { id: 2, column: 'b' }])
    rowCalls.at(-1).reject({ status: 404 })
    await settle()
    expect(list.ids).toEqual([9, 2])
  })

  it('is not replaced by another record that is filled in under its old id', async () => {
    const { useRows, rows, write, rename } = await setUp()
    rename('a')
    await write.answer({ slug: 'b' })
    await defineDataStore((_id, { fill }) => fill(useRows, 'a', { slug: 'a' }) ?? 'filled')().load(1)
    expect(['a', 'b'].map(rows.peek)).toEqual([{ slug: 'a' }, { slug: 'b', likes: 0 }])
  })

  it('stays under max for as long as a scope that took it by its old id', async () => {
    const { store } = manualDataStore(undefined, { max: 0 })
    store.setData(1, { id: 1 })
    const { stop } = inScope(() => store.get(1))
    await store.mutate(1, { mayChangeId: true, request: () => ({ id: 9 }) })
    await nextTurn()
    expect(store.ids()).toEqual([9])
    stop()
    await expect.poll(store.ids, { timeout: 5000 }).toEqual([])
  })

  it('hydrates with no mismatch under its old id', async () => {
    const use = defineDataStore(id => ({ id, name: 'old' }), { name: 'rows' })
    function setup() {
      const row = use().get(() => 1)
      return () => h('p', row.data.name)
    }
    const { html, payload } = await startServer().render(setup)
    openPage(payload)()
    await use().mutate(1, { mayChangeId: true, request: () => ({ id: 9, name: 'new' }) })
    expect(hydrate(html, setup).text()).toBe('new')
  })

  it('leaves nothing under its old id after a logout', async () => {
    const { rows, write, rename } = await setUp()
    rename('a')
    await write.answer({ slug: 'b' })
    clearCacheStores()
    expect([rows.peek('a'), rows.keyOf('b')]).toEqual([undefined, '"b"'])
  })
})

describe('a new row', () => {
  it('keeps its component when it gets its real id', async () => {
    const { list, rows } = await loadedList()
    let mounts = 0
    const Row = textComponent(props => ++mounts && (() => `${props.id} `))
    const { text } = mount(() => () => list.ids.map(id => h(Row, { id, key: rows.keyOf(id) })))
    const write = manualWrite()
    list.insert({}, { request: write.request })
    await nextTick()
    await write.answer({ id: 7 })
    expect([text(), mounts]).toEqual(['7 1 2 ', 3])
  })

  it('gets a number beside number ids, though the idle entry was there first', async () => {
    const { lists, rows, answerPage } = manualList()
    rows.get(null)
    const list = lists.get('all')
    await answerPage(page([1]))
    list.insert({}, { request: manualWrite().request })
    expect(list.ids[0]).toBeLessThan(0)
  })

  it('has the same key on both sides', async () => {
    const useRows = defineDataStore(() => {}, { name: 'rows' })
    const useLists = defineListStore(useRows, () => [{ id: 1 }], { name: 'lists' })
    const setup = () => () => useLists().get('all').ids.map(useRows().keyOf).join()
    const before = async () => (await useLists().load('all')).insert({}, { request: () => ({ id: 7 }) })
    const { html, text, payload } = await startServer().render(setup, { before })
    openPage(payload)
    expect([text, hydrate(html, setup).text()]).toEqual(['7,1', '7,1'])
  })

  it('is a new record when its temporary id was used before', async () => {
    const { list, rows } = await loadedList()
    await list.insert({ id: -1 }, { request: () => ({ id: 100 }) })
    const [create, remove] = [manualWrite(), manualWrite()]
    list.insert({ id: -1 }, { request: create.request })
    expect([list.ids, new Set(list.ids.map(rows.keyOf)).size]).toEqual([[-1, 100, 1, 2], 4])
    rows.deleteData(-1, remove.request)
    await create.answer({ id: 101 })
    await remove.answer()
    expect([remove.calls[0].id, list.ids]).toEqual([101, [100, 1, 2]])
  })

  it('keeps its entry\'s writes when its temporary id is used again', async () => {
    const { list } = await loadedList(undefined, { rowCreator: ({ mutate }) => ({ mutate }) })
    const first = list.insert({ id: -1 }, { request: async () => ({ id: 100 }) })
    const [entry] = list.items
    await first
    await list.insert({ id: -1 }, { request: () => ({ id: 101 }) })
    expect(await entry.mutate({ request: ({ id }) => ({ id }) })).toEqual({ id: 100 })
  })

  it('that is refused leaves its id free to load', async () => {
    const { list, rows, rowCalls } = await loadedList()
    await list.insert({ id: 'taken' }, { request: () => Promise.reject({ status: 422 }) }).catch(nextTurn)
    expect([rows.get('taken').status, rowCalls.length]).toEqual(['pending', 1])
  })

  it('settles beside another with the same temporary id, and the list loads again after them', async () => {
    const { list, rows, pages } = await loadedList()
    const write = manualWrite()
    const both = Promise.all(['a', 'b'].map(name => list.insert({ id: -1, name }, { request: write.request })))
    expect([list.items.map(row => row.data.name), rows.peek(-1).name, write.calls.length]).toEqual([['b', 'a', 'row', 'row'], 'b', 1])
    await write.answer({ id: 100 })
    await write.answer({ id: 101 })
    list.refresh()
    expect([await both, list.ids, pages.length]).toEqual([[{ id: 100, name: 'a' }, { id: 101, name: 'b' }], [101, 100, 1, 2], 1])
  })

  describe.each([[{}], [{ id: -1 }]])('%j whose create answers', (record) => {
    it.each([[undefined], [''], [{ ok: true }]])('%j rejects its writes, and stays until the list has loaded', async (answer) => {
      const { list, rows, answerPage, rowCalls } = await loadedList()
      show(() => list.items.map(row => row.data))
      const [create, like] = [manualWrite(), manualWrite()]
      const inserting = list.insert(record, { request: create.request })
      const [id] = list.ids
      const early = rows.mutate(id, { request: like.request }).catch(error => error.code)
      await create.answer(answer)
      const late = rows.mutate(id, { request: like.request }).catch(error => error.code)
      expect([await inserting, await early, await late, list.ids]).toEqual([{ id }, 'write-cancelled', 'write-cancelled', [id, 1, 2]])
      await answerPage(page([7, 1, 2]))
      expect([list.ids, like.calls, rowCalls]).toEqual([[7, 1, 2], [], []])
    })
  })

  it('with an id of the app\'s own can be written to after an empty answer', async () => {
    const { list, rows } = await loadedList()
    await list.insert({ id: 'uuid' }, { request: () => '' })
    expect(await rows.mutate('uuid', { request: ({ id }) => ({ id }) })).toEqual({ id: 'uuid' })
  })

  it('gives no request an id that we made up, not even after a logout', async () => {
    const { list, rows, rowCalls } = await loadedList()
    const write = manualWrite()
    list.insert({}, { request: write.request }).catch(() => {})
    const [id] = list.ids
    const view = rows.get(() => id)
    await view.refresh()
    clearCacheStores()
    await nextTurn()
    expect([view.error.statusCode, write.calls[0].id, rowCalls]).toEqual([404, undefined, []])
  })

  it('that copies a record with its id leaves that record alone', async () => {
    const { list, rows, pages } = await loadedList()
    await list.insert({ ...rows.peek(1) }, { request: () => ({ id: 7 }) })
    await settle()
    expect([rows.peek(1).id, list.ids, pages.length, takeWarnings().length]).toEqual([1, [1, 2], 1, 1])
  })
})
