// A record arrives in parts, and from several sides at once.
import { afterEach, describe, expect, it, vi } from 'vitest'
import { h, watch } from 'vue'
import { cacheStoreWrites, defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { loadedList, manualDataStore, manualList, manualWrite, page } from '../support/loads.ts'
import { startServer } from '../support/requests.ts'
import { after, dropAllStores, inScope, pass, settle, show } from '../support/unit.ts'

afterEach(() => {
  dropAllStores()
  vi.useRealTimers()
})

/** A shown post. `history(field)` gives each value that the field has had. */
async function shownPost(post = { id: 1, title: 'old', likes: 0, tags: [] }) {
  const manual = manualDataStore(undefined, { name: 'posts' })
  const entry = manual.store.get(1)
  show(() => entry.data)
  await manual.answer(1, post)
  manual.calls.length = 0
  const seen = [post]
  inScope(() => watch(() => entry.data, value => seen.push(value), { flush: 'sync' }))
  const write = manualWrite()
  const edit = (optimistic, options?) => manual.store.mutate(1, { optimistic, request: write.request, ...options }).catch(error => error)
  const history = field => seen.map(post => post[field]).filter((value, index, all) => value !== all[index - 1])
  return { ...manual, post, entry, write, edit, history }
}

const like = old => ({ ...old, likes: old.likes + 1 })
const retitle = title => old => ({ ...old, title })

describe('a part', () => {
  it('that answers a create leaves the fields that were typed', async () => {
    const { list, rows } = await loadedList()
    await list.insert({ name: 'typed' }, { request: () => ({ id: 7 }) })
    expect(rows.peek(7)).toEqual({ id: 7, name: 'typed' })
  })

  it('that a list brings leaves the other fields of a shown record, which loads again once', async () => {
    const { list, rows, rowCalls, answerPage, answerRow } = await loadedList()
    rows.setData(1, { id: 1, name: 'row', body: 'long' })
    show(() => rows.get(1).data)
    list.refresh()
    await answerPage(page([1, 2], 'b', 'renamed'))
    expect([rows.peek(1), rowCalls.length]).toEqual([{ id: 1, name: 'renamed', body: 'long' }, 1])
    await answerRow(1, { id: 1, name: 'renamed' })
    expect([rows.peek(1), rowCalls.length]).toEqual([{ id: 1, name: 'renamed' }, 1])
  })

  it('that a list brings costs no request for a record that is not shown', async () => {
    const { list, rows, rowCalls, answerPage } = await loadedList()
    rows.setData(1, { id: 1, name: 'row', body: 'long' })
    list.refresh()
    await answerPage(page([1, 2], 'b'))
    expect([rows.peek(1).body, rowCalls]).toEqual(['long', []])
  })

  it('starts no loop between two shown stores that fill each other', async () => {
    vi.useFakeTimers()
    const loadPost = vi.fn(async (id, { fill }) => await after(10) ?? fill(useUsers, 1, { id: 1, name: 'Ada' }) ?? { id, title: 'Notes', body: 'long' })
    const loadUser = vi.fn(async (id, { fill }) => await after(20) ?? fill(usePosts, 1, { id: 1, title: 'Notes' }) ?? { id, name: 'Ada', bio: 'long' })
    const [usePosts, useUsers] = [defineDataStore(loadPost), defineDataStore(loadUser)]
    show(() => [usePosts().get(1).data, useUsers().get(1).data])
    await pass(1000)
    usePosts().invalidate(1)
    await pass(600_000)
    expect([usePosts().peek(1).body, useUsers().peek(1).bio]).toEqual(['long', 'long'])
    expect(loadPost.mock.calls.length + loadUser.mock.calls.length).toBeLessThanOrEqual(5)
  })

  it('that a list brings during the id\'s own load lets that load go on, and both show', async () => {
    const { lists, rows, rowCalls, answerPage, answerRow } = manualList()
    rows.get(1)
    lists.get('all')
    await answerPage(page([1], null, 'newer'))
    await answerRow(1, { id: 1, name: 'older', body: 'long' })
    expect([rows.peek(1), rowCalls.length]).toEqual([{ id: 1, name: 'newer', body: 'long' }, 1])
  })

  it('costs a server no second load of a record that it has just loaded', async () => {
    const load = vi.fn(id => ({ id, body: 'long' }))
    const useRows = defineDataStore(load, { name: 'rows' })
    const useLists = defineListStore(useRows, () => [{ id: 1 }], { name: 'lists' })
    const { text } = await startServer().render(() => () => h('p', useRows().get(1).data.body), {
      before: () => useRows().load(1).then(() => useLists().load('all')).then(() => useRows().load(1)),
    })
    expect([text, load.mock.calls.length]).toEqual(['long', 1])
  })

  it('that answers a write to an id with no data is no record to show by itself', async () => {
    const { store } = await shownPost()
    await store.mutate(2, { request: () => ({ id: 2, likes: 1 }) })
    expect(store.peek(2)).toBeUndefined()
  })

  it('is not what setData gives: that is the whole record', async () => {
    const { store, calls } = await shownPost()
    store.setData(1, { id: 1 })
    await settle()
    expect([store.peek(1), calls]).toEqual([{ id: 1 }, []])
  })
})

describe('a write that is at the server', () => {
  it('counts once when its echo comes before its answer', async () => {
    const { store, post, edit, write, history, calls } = await shownPost()
    edit(like)
    store.setData(1, { ...post, likes: 1 })
    await write.answer({ ...post, likes: 1 })
    expect([history('likes'), calls]).toEqual([[0, 1], []])
  })

  it('lets a newer push show in the other fields, and its answer does not take that back', async () => {
    const { store, post, edit, write, history, asked } = await shownPost()
    edit(like)
    store.setData(1, { ...post, likes: 1, title: 'pushed' })
    await write.answer({ ...post, likes: 1 })
    expect([history('title'), history('likes'), asked()]).toEqual([['old', 'pushed'], [0, 1], [1]])
  })

  it('has the writes that wait replayed over it', async () => {
    const { store, post, edit } = await shownPost()
    edit(retitle('mine'))
    edit(like)
    store.setData(1, { ...post, likes: 5 })
    expect(store.peek(1)).toMatchObject({ title: 'mine', likes: 6 })
  })
})

describe('a kept write', () => {
  it('ends when a later saved one has made it pointless, and an unsent like stays', async () => {
    const { store, post, edit, write } = await shownPost()
    for (const change of [retitle('first'), like]) {
      edit(change, { keepOnError: true })
      await write.refuse({ status: 422 })
    }
    edit(retitle('second'), { keepOnError: true })
    await write.answer({ ...post, title: 'second' })
    expect([store.peek(1), cacheStoreWrites().length]).toEqual([{ ...post, title: 'second', likes: 1 }, 1])
  })

  it('stays if the later one fails', async () => {
    const { store, edit, write } = await shownPost()
    edit(retitle('first'), { keepOnError: true })
    await write.refuse({ status: 422 })
    edit(retitle('second'))
    await write.refuse({ status: 422 })
    expect([store.peek(1).title, cacheStoreWrites().length]).toEqual(['first', 1])
  })
})

it.each([
  ['a field', old => Object.assign(old, { title: 'edited' })],
  ['an array in it', old => old.tags.push('edited') && { ...old }],
])('undoes an optimistic edit of %s in place, so that a refusal leaves nothing', async (_what, optimistic) => {
  const { store, edit, write } = await shownPost()
  edit(optimistic)
  await write.refuse({ status: 422 })
  expect([store.peek(1), takeWarnings()]).toEqual([{ id: 1, title: 'old', likes: 0, tags: [] }, [expect.stringContaining('bad-optimistic')]])
})

it('shows a patch that came during the id\'s first load', async () => {
  const { store, answer, calls } = manualDataStore()
  store.get(1)
  store.setData(1, old => old && { ...old, done: true })
  await answer(1, { id: 1, done: false })
  expect([store.peek(1).done, calls.length]).toEqual([true, 1])
})

it('recovers from reloads that hang, since a load fails after 60 seconds', async () => {
  vi.useFakeTimers()
  const { store, entry, answer } = await shownPost()
  for (let count = 0; count < 3; count++) {
    store.invalidate(1)
    await pass(1)
  }
  await pass(125_000)
  expect(entry.error.statusCode).toBe(504)
  store.invalidate(1)
  await pass(1)
  await answer(1, { id: 1, title: 'new' })
  expect([entry.data.title, entry.status]).toEqual(['new', 'success'])
  expect(takeWarnings().filter(warning => !warning.includes('still-waiting'))).toEqual([])
})

it('gives a write no time limit, since it may be an upload', async () => {
  vi.useFakeTimers()
  const { store, edit } = await shownPost()
  edit(like)
  await pass(3_600_000)
  expect(store.isSaving(1)).toBe(true)
})

it('runs each of 1,000 writes to one id a few times, not once for every other', async () => {
  const { store, post, edit, write } = await shownPost()
  const optimistic = vi.fn(like)
  for (let count = 0; count < 1000; count++) edit(optimistic)
  for (let likes = 1; likes <= 1000; likes++) await write.answer({ ...post, likes })
  expect([store.peek(1).likes, store.isSaving(1)]).toEqual([1000, false])
  expect(optimistic.mock.calls.length).toBeLessThan(4000)
})
