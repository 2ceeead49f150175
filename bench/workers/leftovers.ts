// Prints, as rows of the report, what long uses of lists leave in memory.
import { setTimeout as sleep } from 'node:timers/promises'
import { range } from '../app/shared/utils/records.ts'
import type { Row } from '../report.ts'
import { core } from './core.ts'
import { afterTrim, defineRows, rowsFrom, showItems, socketFeed, visitFilters } from './scenes.ts'

const GC_TIME = 20

/** The ids that the row store has while the list is still on show, once `gcTime` has passed for lists and then for rows. */
async function countIdsLeft({ rows, run, check }: { rows: { ids: () => unknown[] }, run: () => Promise<void>, check: () => void }) {
  await run()
  for (let sweep = 0; sweep < 10; sweep++) await sleep(GC_TIME)
  const left = rows.ids().length
  check()
  return left
}

function heapKilobytes() {
  globalThis.gc!()
  return process.memoryUsage().heapUsed / 1000
}

/** How much the heap grows from the 400th page of 50 rows to the 800th. By the 400th, V8 has compiled the code and sized its tables. */
async function growthWhilePaging() {
  const loadPage = (_filter: string, { cursor = 0 }) => ({ items: rowsFrom(cursor * 50, 50), next: cursor + 1, prev: cursor ? cursor - 1 : null })
  const list = await core.defineListStore(defineRows({ max: 300 }), loadPage, { maxPages: 4 })().load('all')
  const screen = showItems(() => list)
  async function heapAfter(pages: number) {
    for (const _page of range(pages)) {
      await list.loadMore()
      await afterTrim()
      // Each page has a task of its own, as in an app. A WeakRef keeps its target until the task has ended.
      await sleep()
    }
    return heapKilobytes()
  }
  const before = await heapAfter(399)
  const after = await heapAfter(400)
  screen.checkAndStop(200)
  return after - before
}

const rows: Row[] = [
  {
    work: 'Growth of the heap from page 400 to page 800, with `maxPages: 4` and `max: 300` on the rows',
    measured: await growthWhilePaging(),
    unit: 'kB',
    target: 300,
  },
  {
    work: 'Ids kept after a socket has inserted and deleted 5,000 rows, with 40 shown',
    measured: await countIdsLeft(await socketFeed(5000)),
    // Those on show, the 40 of the list's page, and 100 that wait for an undo.
    target: 180,
  },
  {
    work: 'Ids kept after 5,000 filters of 20 rows, with `gcTime` on both stores, as in the manual',
    measured: await countIdsLeft(visitFilters(5000, { gcTime: GC_TIME }, { gcTime: GC_TIME })),
    target: 100,
  },
]
console.log(JSON.stringify(rows))
