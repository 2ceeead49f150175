// How the cost of a change grows with the list: ten times the records should take about ten times as long.
import { interleave, pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { formatNumber, table } from '../report.ts'
import { runWorker } from '../run-worker.ts'
import type { Section } from '../section.ts'
import { median, ratio } from '../statistics.ts'

const sizes = ['400', '4000']

const titles = {
  sort: 'sort in place',
  push: 'push one by one',
  pushAndGet: 'push and get',
  has: '`has` in each row',
  remove: 'delete one',
  edit: '1,000 edits',
}

function scaleSection(subject: 'indexBy' | 'groupBy'): Section {
  return {
    needs: ['package'],
    async measure() {
      const samples = await interleave(sizes, effort(5, 1), size => runWorker<Record<string, number>>('scale', [subject, size, String(effort(3, 1))]))
      const changes = Object.entries(titles).map(([change, title]) => ({ change, title, ms: pick(samples, sample => sample[change]!) }))
      return {
        rows: changes.map(({ change, title, ms }) => ({
          work: `\`${subject}\`, ${title}: 4,000 records ÷ 400`,
          measured: ratio(ms, '4000', '400'),
          target: change === 'edit' ? undefined : 20,
        })),
        tables: [table(
          [`\`${subject}\``, '400 records, ms', '4,000 records, ms'],
          changes.map(({ title, ms }) => [title, ...sizes.map(size => formatNumber(median(ms[size]!)))]),
        )],
      }
    },
  }
}

export const scale = scaleSection('indexBy')
export const groups = scaleSection('groupBy')
