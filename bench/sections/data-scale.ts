// How the cost of work on data stores and lists grows with their size.
import { interleave, pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { runWorker } from '../run-worker.ts'
import type { Section } from '../section.ts'
import { ratio } from '../statistics.ts'

const works = {
  dependents: { title: 'An entry with dependents', target: 25 },
  sharedDependents: { title: 'As many loads that share that entry', target: 25 },
  chain: { title: 'A chain over `max`, with its head in use', target: 25 },
  setData: { title: '200 calls of `setData` on a full store', target: 4 },
  loadMore: { title: 'Ten more pages of 50 rows in a list', target: 4 },
}

export const dataScale: Section = {
  needs: ['package'],
  async measure() {
    const run = (size: string) => runWorker<Record<string, number>>('data-scale', [size, String(effort(3, 1))])
    const samples = await interleave(['1000', '10000'], effort(3, 1), run)
    const rows = Object.entries(works).map(([work, { title, target }]) => ({
      work: `${title}: 10,000 ids ÷ 1,000`,
      measured: ratio(pick(samples, sample => sample[work]!), '10000', '1000'),
      target,
    }))
    return { rows, tables: [] }
  },
}
