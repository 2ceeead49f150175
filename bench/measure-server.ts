import { nuxt } from '../test/support/nuxt.ts'
import { projectRoot, serve } from '../test/support/processes.ts'
import type { RunningServer } from '../test/support/processes.ts'
import { interleave } from './interleave.ts'

const root = `${projectRoot}/bench/app`

export async function buildApps() {
  for (const build of ['ours', 'peers']) await nuxt(root, ['build'], { BENCH_BUILD: build })
}

/** Gives each contender its own server for as long as `measure` runs. */
async function withServers<T>(contenders: string[], node: string, measure: (urls: Record<string, string>) => Promise<T>) {
  const servers: RunningServer[] = []
  try {
    for (const name of contenders) {
      const entry = `${root}/.output/${name.startsWith('ours') ? 'ours' : 'peers'}/server/index.mjs`
      servers.push(await serve(node, () => ['--expose-gc', entry], { env: { NODE_ENV: 'production' }, readyPath: '/api/cpu' }))
    }
    return await measure(Object.fromEntries(contenders.map((name, index) => [name, servers[index]!.url])))
  }
  finally {
    for (const server of servers) await server.stop()
  }
}

async function getMain(url: string) {
  const html = await (await fetch(url)).text()
  const main = /<main>(.*)<\/main>/s.exec(html)?.[1]
  if (!main) throw new Error(`${url} did not render:\n${html.slice(0, 500)}`)
  return main
}

/** The server's CPU time for each request, in microseconds, over requests sent one by one for `ms`. */
async function cpuPerRequest(url: string, path: string, ms: number) {
  const cpu = async () => Number(await (await fetch(`${url}/api/cpu`)).text())
  // The first request after a pause meets cold caches.
  await getMain(url + path)
  const before = await cpu()
  let requests = 0
  for (const end = performance.now() + ms; performance.now() < end; requests++) await getMain(url + path)
  return (await cpu() - before) / requests
}

export interface PageRun {
  contenders: string[]
  path: (contender: string) => string
  rounds: number
  /** How long one sample takes. */
  ms: number
  node?: string
}

const WARM_UP_MS = 8000

export function measurePage({ contenders, path, rounds, ms, node = process.execPath }: PageRun) {
  return withServers(contenders, node, async (urls) => {
    const pages = new Set<string>()
    for (const name of contenders) {
      pages.add(await getMain(urls[name] + path(name)))
      await cpuPerRequest(urls[name]!, path(name), WARM_UP_MS)
    }
    if (pages.size > 1) throw new Error('The contenders render different pages')
    return interleave(contenders, rounds, name => cpuPerRequest(urls[name]!, path(name), ms))
  })
}

/** One operation inside a request of the production server, where the isolation checks are on. */
export function measureOperationInRequest(operation: string, rounds: number) {
  const contenders = ['ours', 'vue-cache-store', 'pinia']
  return withServers(contenders, process.execPath, async (urls) => {
    const sample = async (name: string) => Number(await getMain(`${urls[name]}/operation?name=${operation}&contender=${name}`))
    await interleave(contenders, 3, sample)
    return interleave(contenders, rounds, sample)
  })
}
