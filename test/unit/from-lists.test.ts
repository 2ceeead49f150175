import { afterEach, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { defineDataStore, defineListStore, fromLists, invalidateCacheStores } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, mount, pass } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

function define(options = {}) {
  const saved = { a: [{ id: 1, text: 'one' }, { id: 2, text: 'two' }], b: [{ id: 3, text: 'three' }] }
  const loadPage = vi.fn(async post => structuredClone(saved[post]))
  const useComments = defineDataStore(fromLists(), { name: 'comments', ...options })
  const useThreads = defineListStore(useComments, loadPage, { name: 'threads' })
  function setup() {
    const threads = ['a', 'b'].map(post => useThreads().get(post))
    return () => h('p', threads.flatMap(thread => thread.items.map(row => row.data?.text)).join())
  }
  return { saved, loadPage, useComments, useThreads, setup, asked: () => loadPage.mock.calls.map(([post]) => post) }
}

async function open(options?) {
  vi.useFakeTimers()
  const scene = define(options)
  const { text } = mount(scene.setup)
  await pass(1)
  scene.loadPage.mockClear()
  return { ...scene, text, comments: scene.useComments() }
}

it('reloads the list that has the record after an edit that is answered with no body', async () => {
  const { saved, comments, text, asked } = await open()
  await comments.mutate(1, { optimistic: old => ({ ...old, text: 'edit' }), request: () => void (saved.a[0].text = 'Edit') })
  await pass(1)
  expect([text(), asked(), comments.get(1).status]).toEqual(['Edit,two,three', ['a'], 'success'])
})

it('leaves a list alone that has the record and is not shown', async () => {
  const { saved, comments, useThreads, asked } = await open()
  saved.left = saved.a
  await useThreads().load('left')
  await comments.get(1).refresh()
  expect(asked()).toEqual(['left', 'a'])
})

it.each([
  ['its store', ({ comments }) => comments.invalidate()],
  ['every store', () => invalidateCacheStores()],
])('reloads each list once when %s is invalidated', async (_what, invalidate) => {
  const scene = await open()
  scene.saved.b[0].text = 'new'
  invalidate(scene)
  await pass(10_000)
  expect([scene.text(), scene.asked().sort()]).toEqual(['one,two,new', ['a', 'b']])
})

it('reloads each list once when the visitor returns to stale rows', async () => {
  const { asked } = await open({ staleTime: 1000 })
  await pass(2000)
  window.dispatchEvent(new Event('focus'))
  await pass(10_000)
  expect(asked().sort()).toEqual(['a', 'b'])
})

it('keeps the record, and shows the list\'s failure', async () => {
  const { comments, loadPage } = await open()
  loadPage.mockRejectedValueOnce({ statusCode: 503 })
  await comments.get(1).refresh()
  expect(comments.get(1)).toMatchObject({ data: { text: 'one' }, error: { statusCode: 503 } })
})

it('finds that a delete with a 404 has worked only if the list lacks the record', async () => {
  const { saved, comments, text } = await open()
  saved.a.shift()
  const outcomes = []
  for (const id of [1, 3]) comments.deleteData(id, () => Promise.reject({ status: 404 })).then(() => 'gone', () => 'failed').then(how => outcomes[id] = how)
  await pass(10_000)
  expect([outcomes[1], outcomes[3], text()]).toEqual(['gone', 'failed', 'two,three'])
})

it('fails for a record that no list has, with no request', async () => {
  const { comments, asked } = await open()
  await expect(comments.load(9)).rejects.toMatchObject({ code: 'not-in-lists', message: expect.stringMatching(/"comments".*id 9.*Fix/) })
  expect(asked()).toEqual([])
})

it('waits for a list that is on its way, on the server, and hydrates with no request', async () => {
  const { useComments, useThreads, asked } = define()
  function setup() {
    const comment = useComments().get(2)
    useThreads().get('a')
    return () => h('p', comment.data?.text)
  }
  const { html, text, payload } = await startServer().render(setup)
  openPage(payload)
  expect([text, hydrate(html, setup).text(), asked()]).toEqual(['two', 'two', ['a']])
})

it('does not go with detailFields, which no list could bring', () => {
  expectCode(() => define({ detailFields: ['text'] }), 'bad-option', 'comments', 'detailFields')
})

it('can be stubbed with its list', async () => {
  const { useComments, useThreads, setup, asked } = define()
  const registry = createTestingRegistry()
  registry.stub(useComments, id => ({ data: { id, text: `stub ${id}` } }))
  registry.stub(useThreads, post => ({ ids: post === 'a' ? [1] : [] }))
  const { text } = mount(setup)
  await registry.settle()
  expect([text(), asked()]).toEqual(['stub 1', []])
})
