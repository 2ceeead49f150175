// Prints, as rows of the report, what long uses of lists leave in memory.
import { setTimeout as sleep } from 'node:timers/promises'
import type { Row } from '../report.ts'
import { socketFeed, visitFilters } from './scenes.ts'

const GC_TIME = 20

/** The ids that the row store has while the list is still on show, once `gcTime` has passed for lists and then for rows. */
async function countIdsLeft({ rows, run, check }: { rows: { ids: () => unknown[] }, run: () => Promise<void>, check: () => void }) {
  await run()
  for (let sweep = 0; sweep < 10; sweep++) await sleep(GC_TIME)
  const left = rows.ids().length
  check()
  return left
}

const rows: Row[] = [
  {
    work: 'Ids kept after a socket has inserted and deleted 5,000 rows, with 40 shown',
    measured: await countIdsLeft(await socketFeed(5000)),
    target: 100,
  },
  {
    work: 'Ids kept after 5,000 filters of 20 rows, with `gcTime` on the list alone',
    measured: await countIdsLeft(visitFilters(5000, { gcTime: GC_TIME })),
    target: 100,
  },
]
console.log(JSON.stringify(rows))
