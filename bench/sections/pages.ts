// Server CPU for a page of 200 records.
import { pick } from '../interleave.ts'
import { formatFigure, formatNumber, table } from '../report.ts'
import { labels } from '../section.ts'
import type { Section } from '../section.ts'
import { measurePage } from '../servers.ts'
import { ratio } from '../statistics.ts'

const PEER = 'vue-cache-store'

/** `target` is for our share of vue-cache-store. A share that is `close` to 1 needs more rounds. */
const kinds = [
  { title: 'Cheap page, shown once', query: 'times=1', target: 1.2, close: true },
  { title: 'Costly page, shown 10 times', query: 'times=10&costly=true', isHeadline: true },
  { title: 'Costly page with writes, shown 10 times', query: 'times=10&costly=true&writes=true', target: 0.2 },
]

async function measureCpu({ query, close }: typeof kinds[number]) {
  const { samples } = await measurePage({
    contenders: Object.keys(labels),
    path: name => `/people?contender=${name}&${query}`,
    seconds: close ? 80 : 45,
    warmUpMs: 4000,
  })
  return pick(samples, sample => sample.cpu)
}

export const pages: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const measured = []
    for (const kind of kinds) measured.push({ ...kind, cpu: await measureCpu(kind) })
    const others = [PEER, 'pinia'] as const
    const shown = ['ours', ...others] as const
    const { cpu: headlineCpu } = measured.find(kind => kind.isHeadline)!
    return {
      rows: measured.map(({ title, cpu, target }) => ({ work: `${title} ÷ ${PEER}`, measured: ratio(cpu, 'ours', PEER), target })),
      table: table(
        ['Server CPU for 200 records ÷ plain computeds', ...shown.map(name => labels[name])],
        measured.map(({ title, cpu }) => [title, ...shown.map(name => formatFigure(ratio(cpu, name, 'plain')))]),
      ),
      headline: {
        work: '200 costly records, each shown 10 times: server CPU ÷ plain computeds',
        ours: formatFigure(ratio(headlineCpu, 'ours', 'plain')),
        others: others.map(name => `${labels[name]}: ${formatNumber(ratio(headlineCpu, name, 'plain').value)}`).join('; '),
      },
    }
  },
}
