// Hot reload of data stores and lists. test/e2e/hot-reload.test.ts has the way there from an edit.
import { expect, it, vi } from 'vitest'
import { defineDataStore, defineListStore } from '../../src/runtime/index.ts'
import { keepHot } from '../../src/runtime/dev/hot.ts'
import { manualWrite, page } from '../support/loads.ts'
import { settle, show } from '../support/unit.ts'

it('keeps a pending write through an edit, and loads with the new loader after it', async () => {
  const define = likes => keepHot(defineDataStore(async () => likes, undefined, undefined, 'hot#likes'))
  const store = define(10)()
  const seen = show(() => store.get(1).data)
  await settle()
  const write = manualWrite()
  const liking = store.mutate(1, { optimistic: old => old + 1, request: write.request })
  define(20)
  await settle()
  expect([seen.at(-1), store.isSaving(1)]).toEqual([11, true])
  await write.answer(11)
  expect([await liking, seen.at(-1)]).toEqual([11, 20])
})

it('loads as many pages with a list\'s new loader, and holds only the rows that it then has', async () => {
  const useRows = defineDataStore(() => {}, undefined, { max: 0 })
  const loadPage = first => async (_filter, { cursor = first }) => page([cursor], cursor + 1)
  const define = first => keepHot(defineListStore(useRows, loadPage(first), undefined, undefined, 'hot#list'))
  const list = await define(1)().load('all')
  await list.loadMore()
  const seen = show(() => list.ids.join())
  define(5)
  await settle()
  await settle()
  expect([[...new Set(seen)], useRows().ids()]).toEqual([['1,2', '5,6'], [5, 6]])
})

it('reloads the page for an option that a store reads only once', () => {
  const reload = vi.spyOn(location, 'reload').mockImplementation(() => {})
  vi.spyOn(console, 'info').mockImplementation(() => {})
  const define = staleTime => keepHot(defineDataStore(() => 1, undefined, { staleTime }, 'hot#staleTime'))
  define(1000)()
  define(1000)
  expect(reload).not.toHaveBeenCalled()
  define(2000)
  expect(reload).toHaveBeenCalledOnce()
})
