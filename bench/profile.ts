import { mkdirSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import type { Profiler } from 'node:inspector'
import { basename } from 'node:path'
import type { Page } from 'playwright-core'
import { scratchDir } from './builds.ts'
import { table } from './report.ts'

const profilesDir = `${scratchDir}/profiles`
const written = new Set<string>()

/** Where the profile of this name goes. `summarizeProfiles` expects it there. */
export function profilePath(name: string) {
  mkdirSync(profilesDir, { recursive: true })
  const path = `${profilesDir}/${name.replace(/\W+/g, '-').replace(/^-/, '')}.cpuprofile`
  written.add(path)
  return path
}

/** Profiles a server of `bench/app` while it answers `path` for some seconds. */
export async function profileServer(url: string, path: string) {
  const get = async (path: string) => (await fetch(url + path)).text()
  await get('/api/profile')
  for (const end = performance.now() + 4000; performance.now() < end;) await get(path)
  await writeFile(profilePath(path), await get('/api/profile'))
}

/** Profiles a tab of Chromium while `work` runs. */
export async function profileTab<T>(page: Page, name: string, work: () => Promise<T>) {
  const session = await page.context().newCDPSession(page)
  await session.send('Profiler.enable')
  await session.send('Profiler.start')
  const result = await work()
  await writeFile(profilePath(name), JSON.stringify((await session.send('Profiler.stop')).profile))
  return result
}

async function summarize(path: string) {
  const { nodes }: Profiler.Profile = JSON.parse(await readFile(path, 'utf8'))
  const hits = new Map<string, number>()
  let total = 0
  for (const { callFrame: { functionName, url, lineNumber }, hitCount = 0 } of nodes) {
    if (functionName === '(idle)') continue
    const name = `${functionName || '(anonymous)'}${url && ` ${basename(url)}:${lineNumber + 1}`}`
    hits.set(name, (hits.get(name) ?? 0) + hitCount)
    total += hitCount
  }
  const heaviest = [...hits].sort((a, b) => b[1] - a[1]).slice(0, 25)
  return table([path, 'Self time'], heaviest.map(([name, count]) => [name, `${(count / total * 100).toFixed(1)}%`]))
}

/** The heaviest functions of each profile of this run. */
export const summarizeProfiles = () => Promise.all([...written].map(summarize))
