// A list of 2,000 rows in Chromium.
import type { Page } from 'playwright-core'
import { withBrowser } from '../browsers.ts'
import type { Step, Visit } from '../browsers.ts'
import { isOurs } from '../builds.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import { effort } from '../options.ts'
import { contenderTable, countColumn, medianColumn, ratioColumn } from '../report.ts'
import type { Row } from '../report.ts'
import { labels } from '../section.ts'
import type { Section } from '../section.ts'
import { best, ratio } from '../statistics.ts'

const FIELDS = 'vue-cache-store-fields'

const listLabels: Record<string, string> = {
  'plain': labels.plain,
  'plain-prop': `${labels.plain}, with the record as a prop`,
  'pinia': labels.pinia,
  'vue-cache-store': labels['vue-cache-store'],
  [FIELDS]: `${labels['vue-cache-store']} with \`toComputed\``,
  'ours': labels.ours,
}
const peers = Object.keys(listLabels).filter(name => !isOurs(name))
const stepLabels = { ...listLabels, floor: 'Floor: the changed row is told by hand' }
const contenders = Object.keys(stepLabels)

/** How often a tab takes each change. A collection falls on some of them and not on others, so the time is their mean. */
const repeats = { edit: 5, refetch: 5, sort: 1 }

const titles = { hydration: 'hydration', edit: 'an edit', refetch: 'a refetch with one change', sort: 'a sort in place' }

function measureSteps() {
  const checkOutput = createOutputCheck()
  return withBrowser(contenders, visit => interleave(contenders, effort(4, 1), name => visit(name, `/list?contender=${name}`, async ({ page, hydration }) => {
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
    const most = (count: 'evaluations' | 'renders') => Math.max(...samples.ours!.map(steps => steps.refetch![count]))
    const rows: Row[] = [
      { work: 'Refetch 2,000 shown records, one changed: evaluations', measured: most('evaluations'), target: 1, headline: true },
      { work: 'Refetch 2,000 shown records, one changed: rows that render again', measured: most('renders'), target: 1 },
    ]
    const tables = Object.entries(titles).map(([step, title]) => {
      const read = (figure: 'ms' | 'evaluations' | 'renders') => pick(samples, steps => steps[step]![figure])
      const ms = read('ms')
      const peer = best(ms, peers)
      const work = `In Chromium, ${title} ÷ the best peer (${listLabels[peer]})`
      const target = step === 'hydration' ? 1.15 : undefined
      rows.push({ work, measured: ratio(ms, 'ours', peer), target })
      if (step === 'refetch') {
        const rerunning = best(ms, peers.filter(name => name !== FIELDS))
        const rerunningLabel = `the best peer without a computed for each field (${listLabels[rerunning]})`
        rows.push(
          { work: `In Chromium, that refetch's floor ÷ the best peer`, measured: ratio(ms, 'floor', peer) },
          { work: `In Chromium, that refetch ÷ ${rerunningLabel}`, measured: ratio(ms, 'ours', rerunning) },
        )
      }
      return contenderTable(`2,000 rows: ${title}`, stepLabels, {
        'To the next paint, ms': medianColumn(ms),
        'Evaluations': countColumn(read('evaluations')),
        'Rows that render again': countColumn(read('renders')),
        '÷ plain computeds': ratioColumn(ms, 'plain'),
      })
    })
    return { rows, tables }
  },
}

async function heapMegabytes(page: Page) {
  const session = await page.context().newCDPSession(page)
  await session.send('HeapProfiler.collectGarbage')
  return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6
}

export const heap: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const heapLabels = { ...listLabels, 'ours-max': `${labels.ours} with \`max: 100\`` }
    const names = Object.keys(heapLabels)
    const checkOutput = createOutputCheck()
    const scroll = (visit: Visit, name: string) => visit(name, `/scroll?contender=${name}`, async ({ page }) => {
      const before = await heapMegabytes(page)
      checkOutput('The last rows', name, await page.evaluate(() => window.scrollToEnd()))
      return { before, after: await heapMegabytes(page) }
    })
    // One round is enough: the heap after a collection hardly varies.
    const samples = await withBrowser(names, visit => interleave(names, 1, name => scroll(visit, name)))
    const after = pick(samples, sample => sample.after)
    return {
      rows: [{ work: 'In Chromium, the heap after scrolling ÷ vue-cache-store', measured: ratio(after, 'ours', 'vue-cache-store') }],
      tables: [contenderTable('Scrolling through 2,000 rows', heapLabels, {
        'Heap before, MB': medianColumn(pick(samples, sample => sample.before)),
        'Heap after, MB': medianColumn(after),
        '÷ plain computeds': ratioColumn(after, 'plain'),
      })],
    }
  },
}
