// A record store over a list of 2,000 rows in Chromium.
import { withBrowser } from '../browsers.ts'
import type { Step } from '../browsers.ts'
import { isOurs } from '../builds.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import { contenderTable, countColumn, medianColumn } from '../report.ts'
import type { Row } from '../report.ts'
import { labels } from '../section.ts'
import type { Section } from '../section.ts'
import { best, ratio } from '../statistics.ts'

const listLabels: Record<string, string> = {
  'plain': `${labels.plain}, with the record as a prop`,
  'vue-cache-store': `${labels['vue-cache-store']} with \`toComputed\``,
  'ours': labels.ours,
}
const contenders = Object.keys(listLabels)
const peers = contenders.filter(name => !isOurs(name))

/** How often a tab takes each change. A collection falls on some of them and not on others, so the time is their mean. */
const repeats = { edit: 5, refetch: 5, sort: 1 }

const titles = { hydration: 'Hydration', edit: 'Edit', refetch: 'Refetch', sort: 'Sort' }

function measureSteps() {
  const checkOutput = createOutputCheck()
  return withBrowser(contenders, visit => interleave(contenders, 35, name => visit(name, `/list?contender=${name}`, async ({ page, hydration }) => {
    const steps: Record<string, Step> = { hydration }
    let { text } = hydration
    for (const [change, times] of Object.entries(repeats)) {
      const taken: Step[] = []
      while (taken.length < times) {
        const step = await page.evaluate(change => window.measureChange(change), change)
        if (step.text === text) throw new Error(`${name} did not show the ${change} in the next frame`)
        text = step.text
        taken.push(step)
      }
      const most = (count: 'evaluations' | 'renders') => Math.max(...taken.map(step => step[count]))
      steps[change] = {
        ...taken.at(-1)!,
        ms: taken.reduce((sum, step) => sum + step.ms, 0) / times,
        evaluations: most('evaluations'),
        renders: most('renders'),
      }
    }
    for (const [title, step] of Object.entries(steps)) checkOutput(title, name, step.text)
    return steps
  })))
}

export const list: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const samples = await measureSteps()
    const evaluations = pick(samples, steps => steps.refetch!.evaluations)
    const renders = pick(samples, steps => steps.refetch!.renders)
    const times = Object.entries(titles).map(([step, title]) => ({ step, title, ms: pick(samples, steps => steps[step]!.ms) }))
    const rows: Row[] = [
      { work: 'A record store of 2,000 rows, a refetch: evaluations', measured: Math.max(...evaluations.ours!), target: 1 },
      { work: 'A record store of 2,000 rows, a refetch: rows that render', measured: Math.max(...renders.ours!), target: 1 },
      ...times.map(({ step, ms }) => ({
        work: `A record store of 2,000 rows, ${step} ÷ the best peer (${listLabels[best(ms, peers)]})`,
        measured: ratio(ms, 'ours', best(ms, peers)),
        target: step === 'hydration' ? 1.15 : undefined,
      })),
    ]
    const table = contenderTable('2,000 costly rows', listLabels, {
      ...Object.fromEntries(times.map(({ title, ms }) => [`${title}, ms`, medianColumn(ms)])),
      'Refetch, evaluations': countColumn(evaluations),
      'Refetch, rows rendered': countColumn(renders),
    })
    return { rows, table }
  },
}
