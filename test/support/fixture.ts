// Builds test/fixtures/app for a target, and puts load on it.
import { nuxt } from './nuxt.ts'
import { projectRoot } from './processes.ts'

export const fixtureRoot = `${projectRoot}/test/fixtures/app`

export async function buildFixture(target: string, config: object = {}, command = 'build') {
  await nuxt(fixtureRoot, [command], { TARGET: target, TARGET_CONFIG: JSON.stringify(config) })
  return `${fixtureRoot}/.output/${target}`
}

/** Runs `count` tasks, `width` at a time. */
export async function inParallel<T>(count: number, width: number, task: (index: number) => Promise<T>) {
  const results: T[] = []
  let next = 0
  await Promise.all(Array.from({ length: width }, async () => {
    while (next < count) {
      const index = next++
      results[index] = await task(index)
    }
  }))
  return results
}

export async function getAs(user: string, url: string, init: RequestInit = {}) {
  // Nuxt does not stream to a client that looks like a bot.
  const response = await fetch(url, {
    redirect: 'manual',
    ...init,
    headers: { 'cookie': `user=${user}`, 'accept': 'text/html', 'user-agent': 'Mozilla/5.0', ...init.headers },
  })
  const html = await response.text()
  const users = html.match(/user-\d+/g) ?? []
  return {
    status: response.status,
    headers: response.headers,
    html,
    main: /<main>(.*)<\/main>/s.exec(html)?.[1]!.replace(/<script.*?<\/script>|<[^>]*>/gs, '').trim(),
    foreign: users.filter(found => found !== user).length,
  }
}

interface Stats {
  created: number
  disposed: number
  disposedTwice: number
  heap: number
  fetches: Record<string, number>
  /** How often Nitro's error hook got each status, or else each message. */
  reported: Record<string, number>
}

export async function getStats(url: string): Promise<Stats> {
  return (await fetch(`${url}/api/stats`)).json()
}

/** The status of each way out of a request. An aborted request has none. */
export const exits = { ok: 200, error: 500, crash: 500, missing: 404, redirect: 302, abort: undefined }

export async function requestExit(url: string, user: string, kind: string, query = '') {
  const signal = kind === 'abort' ? AbortSignal.timeout(75) : undefined
  return getAs(user, `${url}/exit/${kind}${query}`, { signal }).catch((error) => {
    if (!signal?.aborted) throw error
  })
}
