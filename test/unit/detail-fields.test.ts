import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { defineDataStore, defineListStore, inBatches, invalidateCacheStores } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, mount, pass } from '../support/unit.ts'

/** The API's rows have no body, and an empty list in place of the comments. */
function define(options = {}, wrap = load => load) {
  const saved = new Map([1, 2].map(id => [id, { id, title: `title ${id}`, body: `body ${id}`, comments: ['first'] }]))
  const load = vi.fn(async id => ({ ...saved.get(id) }))
  const usePosts = defineDataStore(wrap(load), { name: 'posts', detailFields: ['body', 'comments'], ...options })
  const useLists = defineListStore(usePosts, async () => [...saved.values()].map(({ id, title }) => ({ id, title, comments: [] })), { name: 'lists' })
  const listPage = () => {
    const list = useLists().get('all')
    return () => h('p', list.items.map(row => row.data.title).join())
  }
  const detailPage = (id = 1) => () => {
    const post = usePosts().get(() => id, { details: true })
    return () => h('p', `${post.data?.title}: ${post.data?.body}`)
  }
  return { saved, load, usePosts, useLists, listPage, detailPage }
}

describe('in the browser', () => {
  beforeEach(() => void vi.useFakeTimers())
  afterEach(() => vi.useRealTimers())

  async function open(page) {
    const mounted = mount(page)
    await pass(10)
    return mounted
  }

  it('shows the row at once, fetches the details once, and keeps them through reloads of the list', async () => {
    const { saved, load, usePosts, useLists, listPage, detailPage } = define()
    await open(listPage)
    expect([usePosts().peek(1), load.mock.calls]).toEqual([{ id: 1, title: 'title 1' }, []])
    const detail = mount(detailPage())
    expect(detail.text()).toBe('title 1: undefined')
    await pass(10)
    saved.get(1).title = 'new'
    useLists().invalidate()
    await pass(10)
    await open(detailPage())
    expect([detail.text(), usePosts().peek(1).comments, load.mock.calls.length]).toEqual(['new: body 1', ['first'], 1])
  })

  it('fetches them for load, and not again for a field that the API leaves out', async () => {
    const { saved, load, usePosts, listPage } = define()
    delete saved.get(1).comments
    await open(listPage)
    for (let count = 0; count < 2; count++) expect((await usePosts().load(1)).data.body).toBe('body 1')
    expect(load).toHaveBeenCalledOnce()
  })

  it('leaves them alone for an answer or a push that lacks them, with no request', async () => {
    const { load, usePosts, detailPage } = define()
    const detail = await open(detailPage())
    await usePosts().mutate(1, { request: () => ({ id: 1, title: 'saved' }) })
    usePosts().setData(1, { id: 1, title: 'pushed' })
    await pass(10)
    expect([detail.text(), load.mock.calls.length]).toEqual(['pushed: body 1', 1])
  })

  it('loads them again after an invalidation only for those who ask for them', async () => {
    const { saved, load, listPage, detailPage } = define()
    await open(listPage)
    const [left, detail] = [await open(detailPage(2)), await open(detailPage(1))]
    left.unmount()
    for (const post of saved.values()) post.body = 'edited'
    load.mockClear()
    invalidateCacheStores()
    await pass(10)
    expect([detail.text(), load.mock.calls.map(([id]) => id)]).toEqual(['title 1: edited', [1]])
    expect((await open(detailPage(2))).text()).toBe('title 2: edited')
  })

  it('lets them grow stale though the list has brought the row since', async () => {
    const { saved, useLists, listPage, detailPage } = define({ staleTime: 1000 })
    await open(listPage)
    ;(await open(detailPage())).unmount()
    saved.get(1).body = 'edited'
    await pass(2000)
    useLists().invalidate()
    await pass(10)
    expect((await open(detailPage())).text()).toBe('title 1: edited')
  })

  it('fetches those of several rows in one batch', async () => {
    const fetch = vi.fn()
    const { listPage, detailPage } = define({}, load => inBatches(ids => fetch(ids) ?? Promise.all(ids.map(id => load(id)))))
    await open(listPage)
    const pages = [1, 2].map(id => mount(detailPage(id)))
    await pass(10)
    expect([pages.map(page => page.text()), fetch.mock.calls]).toEqual([['title 1: body 1', 'title 2: body 2'], [[[1, 2]]]])
  })
})

it('come with the page that asked for them, and the browser fetches only those of other rows', async () => {
  const { load, usePosts, useLists, listPage, detailPage } = define()
  const setup = () => () => [h({ setup: listPage }), h({ setup: detailPage() })]
  const { html, text, payload } = await startServer().render(setup, { before: () => useLists().load('all') })
  const endHydration = openPage(payload)
  expect([text, hydrate(html, setup).text()]).toEqual(Array(2).fill('title 1,title 2title 1: body 1'))
  endHydration()
  await Promise.all([1, 2].map(id => usePosts().load(id)))
  expect([usePosts().peek(2).body, load.mock.calls.map(([id]) => id)]).toEqual(['body 2', [1, 2]])
})

it('are a stub\'s own, with no request', async () => {
  const { load, usePosts, detailPage } = define()
  const registry = createTestingRegistry()
  registry.stub(usePosts, id => ({ data: { id, title: 'stub', body: 'text' } }))
  const detail = mount(detailPage())
  await registry.settle()
  expect([detail.text(), load.mock.calls]).toEqual(['stub: text', []])
})

it.each([['body'], [[1]]])('refuses %j as the option', (detailFields) => {
  expectCode(() => define({ detailFields }), 'bad-option', 'posts', 'detailFields')
})
