// Times work on data stores and lists.
import { strictEqual } from 'node:assert'
import { range } from '../app/shared/utils/records.ts'
import { core } from './core.ts'
import { afterTrim, defineRows, rowsFrom, showItems, socketFeed, visitFilters } from './scenes.ts'
import { timeWorks } from './time-works.ts'

await timeWorks([
  {
    title: 'Loads that share one entry with as many dependents',
    size: 500,
    target: 25,
    prepare(count) {
      const useRow = defineRows()
      const useHub = core.defineDataStore(async () => 'hub', () => ({ rows: range(count).map(id => useRow().get(() => id)) }))
      const posts = core.defineDataStore(async () => 'post', () => ({ hub: useHub().get(() => 1) }))()
      return {
        run: () => Promise.all(range(count).map(posts.load)),
        check: () => strictEqual(posts.get(0).hub.rows.at(-1)!.status, 'success'),
      }
    },
  },
  {
    title: 'One write over many ids',
    size: 100,
    target: 15,
    prepare(count) {
      const store = core.defineDataStore(async (id: number) => ({ id, state: 'loaded' }))()
      const ids = range(count)
      for (const id of ids) store.setData(id, { id, state: 'loaded' })
      const entries = ids.map(id => store.get(id))
      return {
        run: () => store.mutateMany(ids, {
          optimistic: old => ({ ...old, state: 'edited' }),
          request: async ({ ids }) => ids.map(id => ({ id, state: 'saved' })),
        }),
        check: () => strictEqual(entries.filter(entry => entry.data?.state === 'saved').length, count),
      }
    },
  },
  { title: 'A socket inserts and deletes rows, with 40 shown', size: 500, target: 15, prepare: socketFeed },
  { title: 'Filters are visited, with `max: 10` on the list', size: 100, target: 15, prepare: count => visitFilters(count, { max: 10 }) },
  {
    title: '200 calls of `setData` on a full store with `max`',
    size: 3000,
    target: 2,
    async prepare(count) {
      const store = defineRows({ max: count })()
      for (const id of range(count + 1)) store.setData(id, { id })
      await afterTrim()
      async function run() {
        for (const step of range(200)) {
          store.setData(-1 - step, { id: -1 - step })
          await afterTrim()
        }
      }
      return { run, check: () => strictEqual(store.has(200), false) }
    },
  },
  {
    title: 'Ten more pages of 50 rows, by the rows before them',
    size: 1000,
    target: 4,
    async prepare(count) {
      const list = await core.defineListStore(defineRows(), (_filter: string, { cursor = 0 }) => {
        const length = cursor ? 50 : count
        return { items: rowsFrom(cursor, length), next: cursor + length }
      })().load('all')
      const screen = showItems(() => list)
      async function run() {
        for (const _page of range(10)) await list.loadMore()
      }
      return { run, check: () => screen.checkAndStop(count + 500) }
    },
  },
])
