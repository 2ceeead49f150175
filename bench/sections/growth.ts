// How time and memory grow with the input, with the packed core in plain Node.
import { interleave, pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { figureTable, formatCount } from '../report.ts'
import type { Row } from '../report.ts'
import { runWorker } from '../run-worker.ts'
import type { Section } from '../section.ts'
import { ratio } from '../statistics.ts'
import type { TimedWork } from '../workers/time-works.ts'

async function timeTenfold(worker: string): Promise<Row[]> {
  const samples = await interleave(['1', '10'], 25, factor => runWorker<TimedWork[]>(worker, [factor, String(effort(3, 1))]))
  return samples['1']![0]!.map(({ title, size, target }, index) => ({
    work: `${title}: ${formatCount(size * 10)} ÷ ${formatCount(size)}`,
    measured: ratio(pick(samples, works => works[index]!.ms), '10', '1'),
    target,
  }))
}

export const growth: Section = {
  needs: ['package'],
  async measure() {
    const times = [...await timeTenfold('records'), ...await timeTenfold('data')]
    const leftovers = await runWorker<Row[]>('leftovers', [])
    return {
      rows: [...times, ...leftovers],
      table: `${figureTable('Time for ten times the input', times)}\n\n${figureTable('Memory', leftovers)}`,
    }
  },
}
