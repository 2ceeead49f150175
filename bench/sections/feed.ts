// A page of 40 posts, where each row loads its post and then that post's author.
import { withBrowser } from '../browsers.ts'
import { createOutputCheck, interleave, pick } from '../interleave.ts'
import type { Samples } from '../interleave.ts'
import { contenderTable, countColumn, medianColumn } from '../report.ts'
import { labels } from '../section.ts'
import type { Section } from '../section.ts'
import { measurePage } from '../servers.ts'
import { best, ratio } from '../statistics.ts'

const feedLabels: Record<string, string> = {
  'use-fetch': '`useFetch` in each row',
  'colada': 'Pinia Colada in each row',
  'by-hand': '`useFetch` in the page, batched by hand',
  'ours': labels.ours,
}
const contenders = Object.keys(feedLabels)
const path = (name: string) => `/feed/${name}`

function measureInBrowser() {
  const checkOutput = createOutputCheck()
  return withBrowser(contenders, visit => interleave(contenders, 20, async (name) => {
    const { text, hydrating } = await visit(name, path(name), async ({ hydration, requests }) => ({ text: hydration.text, hydrating: requests() }))
    checkOutput('The hydrated page', name, text)
    return visit(name, '/plain', async ({ page, requests }) => {
      const ms = await page.evaluate(([to, text]) => window.measureNavigation(to, text), [path(name), text] as const)
      return { hydrating, ms, navigating: requests() }
    })
  }))
}

function timeRow(title: string, ms: Samples) {
  const peer = best(ms, ['use-fetch', 'colada'])
  return { work: `40 rows with authors: ${title} ÷ the best peer that loads in each row (${feedLabels[peer]})`, measured: ratio(ms, 'ours', peer) }
}

export const feed: Section = {
  needs: ['ours', 'peers'],
  async measure() {
    const { samples: server } = await measurePage({ contenders, path, seconds: 30, warmUpMs: 2000 })
    const browser = await measureInBrowser()
    const onServer = pick(server, sample => sample.requests)
    const hydrating = pick(browser, sample => sample.hydrating)
    const navigating = pick(browser, sample => sample.navigating)
    const response = pick(server, sample => sample.wall)
    const navigation = pick(browser, sample => sample.ms)
    return {
      rows: [
        { work: '40 rows with authors: requests on the server', measured: Math.max(...onServer.ours!), target: 2 },
        { work: '40 rows with authors: requests while hydrating', measured: Math.max(...hydrating.ours!), target: 0 },
        { work: '40 rows with authors: requests on a navigation', measured: Math.max(...navigating.ours!), target: 2 },
        timeRow('the server\'s response', response),
        timeRow('a navigation', navigation),
      ],
      table: contenderTable('40 rows with authors', feedLabels, {
        'Requests on the server': countColumn(onServer),
        'Response, ms': medianColumn(response),
        'Server CPU, ms': medianColumn(pick(server, sample => sample.cpu)),
        'Requests while hydrating': countColumn(hydrating),
        'Requests on a navigation': countColumn(navigating),
        'Navigation, ms': medianColumn(navigation),
      }),
      headline: {
        work: '40 rows that each load a post and its author: requests',
        ours: countColumn(onServer)('ours'),
        others: ['use-fetch', 'colada'].map(name => `${feedLabels[name]}: ${countColumn(onServer)(name)}`).join('; '),
      },
    }
  },
}
