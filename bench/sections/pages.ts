// Server CPU for a page of 200 records.
import { pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { contenderTable, countColumn, medianColumn, ratioColumn } from '../report.ts'
import { labels } from '../section.ts'
import type { Section } from '../section.ts'
import { measurePage } from '../servers.ts'
import { ratio } from '../statistics.ts'

const pageLabels = { ...labels, 'ours-view': `${labels.ours}, with a getter as the id`, 'floor': 'Floor: values worked out beforehand' }
const contenders = Object.keys(pageLabels)

interface Page {
  title: string
  query: string
  /** For our share of vue-cache-store. */
  target?: number
  /** Whether that share is so near to 1 that its two sides need more processes and rounds. */
  close?: boolean
}

function pageSection({ title, query, target, close }: Page): Section {
  return {
    needs: ['ours', 'peers'],
    async measure() {
      const { samples } = await measurePage({
        contenders,
        path: name => `/people?contender=${name}&${query}`,
        copies: name => close && ['ours', 'vue-cache-store'].includes(name) ? effort(3, 1) : 1,
        rounds: close ? effort(6, 3) : effort(3, 2),
        warmUpMs: 5000,
      })
      const cpu = pick(samples, sample => sample.cpu)
      return {
        rows: [{ work: `${title} ÷ vue-cache-store`, measured: ratio(cpu, 'ours', 'vue-cache-store'), target }],
        tables: [contenderTable(title, pageLabels, {
          'Server CPU, ms': medianColumn(cpu),
          'Evaluations': countColumn(pick(samples, sample => sample.evaluations)),
          '÷ plain computeds': ratioColumn(cpu, 'plain'),
          '÷ vue-cache-store': ratioColumn(cpu, 'vue-cache-store'),
        })],
        page: { title, shares: Object.fromEntries(Object.entries(pageLabels).map(([name, label]) => [label, ratio(cpu, name, 'plain')])) },
      }
    },
  }
}

export const cheapOnce = pageSection({ title: 'Cheap page, shown once', query: 'times=1', target: 1.2, close: true })
export const cheap = pageSection({ title: 'Cheap page, shown 10 times', query: 'times=10', close: true })
export const costly = pageSection({ title: 'Costly page, shown 10 times', query: 'times=10&costly=true' })
export const costlyWrites = pageSection({ title: 'Costly page with writes, shown 10 times', query: 'times=10&costly=true&writes=true', target: 0.2 })
