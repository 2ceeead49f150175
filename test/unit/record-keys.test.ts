// The option `key`, and ids that change hands.
import { describe, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { defineDataStore, defineListStore, inBatches } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { loadedList, manualWrite } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { settle, show } from '../support/unit.ts'

describe('ids of several parts', () => {
  const mail = (account, id) => ({ account, id, subject: `${account} ${id}` })
  const key = ({ account, id }) => ({ account, id })
  const [work, home] = ['work', 'home'].map(account => ({ account, id: 1 }))

  function define(rowOptions = {}, listOptions = {}) {
    const fetch = vi.fn(ids => ids.map(({ account, id }) => mail(account, id)))
    const loadPage = vi.fn(account => [mail(account, 1)])
    const useMails = defineDataStore(inBatches(fetch), { name: 'mails', ...rowOptions })
    return { fetch, loadPage, useMails, useBoxes: defineListStore(useMails, loadPage, { name: 'boxes', ...listOptions }) }
  }

  it.each([
    ['the store', { key }, {}],
    ['the list', {}, { key: ({ id }, account) => ({ account, id }) }],
  ])('give each account its own rows with a key on %s, on the server and after hydration', async (_where, rowOptions, listOptions) => {
    const { useBoxes, fetch, loadPage } = define(rowOptions, listOptions)
    function setup() {
      const boxes = ['work', 'home'].map(account => useBoxes().get(account))
      return () => h('p', boxes.map(box => box.items[0].data.subject).join())
    }
    const { html, text, payload } = await startServer().render(setup)
    openPage(payload)
    expect([text, hydrate(html, setup).text()]).toEqual(['work 1,home 1', 'work 1,home 1'])
    expect([useBoxes().get('home').ids, loadPage.mock.calls.length, fetch.mock.calls]).toEqual([[home], 2, []])
  })

  it('are matched in a batch, in the answer of mutateMany and after a change of id', async () => {
    const { useMails, fetch } = define({ key })
    const mails = useMails()
    await Promise.all([work, home].map(id => mails.load(id)))
    await mails.mutateMany([work, home], { request: () => [{ ...home, subject: 'b' }, { ...work, subject: 'a' }] })
    expect([work, home].map(id => mails.peek(id).subject)).toEqual(['a', 'b'])
    await mails.mutate(work, { mayChangeId: true, request: () => mail('work', 2) })
    expect([mails.ids(), fetch.mock.calls.length]).toEqual([[home, { account: 'work', id: 2 }], 1])
  })

  it('are never guessed from a field', async () => {
    const { useMails, useBoxes } = define()
    useMails().setData(work, mail('work', 1))
    const fault = { code: 'bad-key', message: expect.stringContaining('"id" is only one') }
    await expect(useBoxes().load('home')).rejects.toMatchObject(fault)
    await expect(useMails().mutate(work, { mayChangeId: true, request: () => mail('work', 2) })).rejects.toMatchObject(fault)
    expect(useMails().ids()).toEqual([work])
  })

  it('work in a stubbed list', () => {
    const { useMails, useBoxes } = define({ key })
    const registry = createTestingRegistry()
    registry.stub(useMails, id => ({ data: { ...id, subject: 'stub' } }))
    registry.stub(useBoxes, account => ({ ids: [{ account, id: 1 }] }))
    expect(useBoxes().get('work').items[0].data).toEqual({ ...work, subject: 'stub' })
  })
})

it.each([
  ['throws', record => record.meta.id, /key threw \(TypeError/],
  ['gives no id', record => record.meta?.id, /key gave no id/],
  ['leaves a part undefined', record => record.meta?.id ?? { account: 'work', id: undefined }, /an undefined part/],
])('fails a page whose key %s, and keeps the rows', async (_what, key, message) => {
  const { list, answerPage } = await loadedList([{ items: [{ meta: { id: 1 } }], next: 'b' }], { rowOptions: { key } })
  list.loadMore()
  await answerPage([{ meta: { id: 2 } }, {}])
  expect([list.ids, list.error.code]).toEqual([[1], 'bad-key'])
  expect(list.error.message).toMatch(message)
})

describe('a former id', () => {
  async function renamed() {
    const scene = await loadedList([[{ slug: 'draft', title: 'old' }]], { rowOptions: { key: 'slug' } })
    const rename = () => scene.rows.mutate('draft', { mayChangeId: true, request: () => ({ slug: 'hello', title: 'saved' }) })
    return { ...scene, rename }
  }

  it('does not bring the old record back with a page that was read before the change', async () => {
    const { list, rows, rename, answerPage } = await renamed()
    list.refresh()
    await rename()
    await answerPage([{ slug: 'draft', title: 'old' }])
    expect([list.ids, rows.peek('hello').title]).toEqual([['hello'], 'saved'])
  })

  it('belongs to the next record that has it', async () => {
    const { rows, rename } = await renamed()
    await rename()
    rows.setData('draft', { slug: 'draft', title: 'another' })
    expect(['draft', 'hello'].map(slug => rows.peek(slug).title)).toEqual(['another', 'saved'])
    await rows.deleteData('draft')
    expect(['draft', 'hello'].map(slug => rows.peek(slug)?.title)).toEqual([undefined, 'saved'])
  })

  it('makes the record load again when a socket deletes it, since that may mean another record', async () => {
    const { rows, rename, rowCalls } = await renamed()
    await rename()
    show(() => rows.get('hello').data)
    await rows.deleteData('draft')
    await settle()
    expect([rows.peek('hello').title, rowCalls.map(call => call.id)]).toEqual(['saved', ['hello']])
  })
})

it('sends no request for the temporary id of a create that has failed', async () => {
  const { list, rows } = await loadedList()
  const write = manualWrite()
  await list.insert({ id: -1 }, { request: () => Promise.reject({ status: 422 }) }).catch(() => {})
  await expect(rows.mutate(-1, { request: write.request })).rejects.toMatchObject({ code: 'write-cancelled' })
  expect(write.calls).toEqual([])
})

it('rejects a write whose answer has an id that contains itself', async () => {
  const { rows } = await loadedList()
  const id = {}
  id.self = id
  await expect(rows.mutate(1, { mayChangeId: true, request: () => ({ id }) })).rejects.toMatchObject({ code: expect.any(String) })
  expect(rows.isSaving()).toBe(false)
})
