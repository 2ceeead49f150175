import { availableParallelism } from 'node:os'
import { inParallel } from '../test/support/fixture.ts'
import { serve } from '../test/support/processes.ts'
import type { RunningServer } from '../test/support/processes.ts'
import type { Counts } from './app/shared/utils/counts.ts'
import { isOurs, serverEntry } from './builds.ts'
import { createOutputCheck, roundsWithin } from './interleave.ts'
import type { Samples } from './interleave.ts'
import { options } from './options.ts'
import { profileServer } from './profile.ts'

export interface Servers {
  contenders: string[]
  node?: string
}

/** Gives each contender a new server for as long as `measure` runs. */
export async function withServers<T>({ contenders, node = process.execPath }: Servers, measure: (urlOf: (contender: string) => string) => Promise<T>) {
  const servers = new Map<string, RunningServer>()
  const stop = () => Promise.all([...servers.values()].map(server => server.stop()))
  // The servers are in process groups of their own, which Ctrl+C does not reach.
  const interrupt = () => void stop().then(() => process.exit(130))
  process.once('SIGINT', interrupt)
  try {
    for (const name of contenders) {
      const env = { NODE_ENV: 'production', NUXT_PUBLIC_COLADA: String(name === 'colada') }
      servers.set(name, await serve(node, () => [serverEntry(name)], { env, readyPath: '/api/usage' }))
    }
    return await measure(name => servers.get(name)!.url)
  }
  finally {
    process.off('SIGINT', interrupt)
    await stop()
  }
}

/** A page's `<main>` without Vue's comments, and its payload. */
async function getPage(url: string) {
  const html = await (await fetch(url)).text()
  const main = /<main>(.*)<\/main>/s.exec(html)?.[1]
  if (!main) throw new Error(`${url} did not render:\n${html.slice(0, 500)}`)
  return { main: main.replace(/<!--.*?-->/g, ''), payload: /id="__NUXT_DATA__"[^>]*>(.*?)<\/script>/s.exec(html)?.[1] ?? '' }
}

/** One contender's server, and the page to ask it for. */
interface Target {
  url: string
  path: string
}

const getUsage = async ({ url }: Target) => await (await fetch(`${url}/api/usage`)).json() as Counts & { cpu: number }

/**
 * Sends requests one by one until each target has had `ms`, and gives what one cost each: `cpu` on the server and `wall`
 * here, in milliseconds. The target that has had the least time goes next, so a slow spell of the machine falls on all.
 */
async function sampleRequests(targets: Target[], ms: number) {
  const turns = await Promise.all(targets.map(async target => ({ ...target, before: await getUsage(target), wall: 0, sent: 0 })))
  for (let next = turns[0]!; next.wall < ms; next = turns.reduce((a, b) => b.wall < a.wall ? b : a)) {
    const start = performance.now()
    const response = await fetch(next.url + next.path)
    await response.arrayBuffer()
    if (!response.ok) throw new Error(`${next.path} answered ${response.status}`)
    next.wall += performance.now() - start
    next.sent++
  }
  return Promise.all(turns.map(async (turn) => {
    const after = await getUsage(turn)
    const each = (key: keyof typeof after) => (after[key] - turn.before[key]) / turn.sent
    return { wall: turn.wall / turn.sent, cpu: each('cpu'), requests: each('requests') }
  }))
}

type PageSample = Awaited<ReturnType<typeof sampleRequests>>[number]

export interface PageRun extends Servers {
  path: (contender: string) => string
  /** The time for all rounds. */
  seconds: number
  /** For each process. `--quick` keeps it, as a cold server's ratios are far off. */
  warmUpMs: number
}

/** Each contender's time in a round. It must span several garbage collections, or the median would leave their cost out. */
const SAMPLE_MS = 1200

/**
 * Measures a page that all contenders must render alike. Also gives each one's page.
 * Two processes of one build can differ by a tenth, so each round has new ones.
 */
export async function measurePage(run: PageRun) {
  const { contenders, path, seconds, warmUpMs } = run
  const checkOutput = createOutputCheck()
  const pages: Record<string, Awaited<ReturnType<typeof getPage>>> = {}
  const samples: Samples<PageSample> = Object.fromEntries(contenders.map(name => [name, []]))

  async function warmUp({ name, url, path }: Target & { name: string }) {
    // The first request loads the app.
    await getPage(url + path)
    await sampleRequests([{ url, path }], warmUpMs)
    pages[name] = await getPage(url + path)
    checkOutput('The page', name, pages[name].main)
  }

  for (const round of roundsWithin(seconds)) {
    await withServers(run, async (urlOf) => {
      const targets = contenders.map(name => ({ name, url: urlOf(name), path: path(name) }))
      // The order turns, so that none always has the machine to itself for its warm-up.
      await inParallel(targets.length, availableParallelism(), index => warmUp(targets[(index + round) % targets.length]!))
      const ofRound = await sampleRequests(targets, SAMPLE_MS)
      contenders.forEach((name, place) => samples[name]!.push(ofRound[place]!))
      if (options.profile && !round) {
        for (const name of contenders.filter(isOurs)) await profileServer(urlOf(name), path(name))
      }
    })
  }
  return { samples, pages }
}
