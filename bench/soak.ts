// `npm run soak`: mixed requests against the production build of test/fixtures/app, with stores and without, and
// against the README's app.
import { setTimeout as sleep } from 'node:timers/promises'
import { buildFixture, exits, getAs, getStats, inParallel, requestExit } from '../test/support/fixture.ts'
import { serveBuild } from '../test/support/nuxt.ts'
import { soakReadmeApp } from './soak-readme.ts'

/** `npm run soak -- 4000` is a shorter run. */
const REQUESTS = Number(process.argv[2] ?? 20_000)
const AT_A_TIME = 100
const WARM_UP = 2000
const ALLOWED_GROWTH = 5e6

const kinds = ['ok', 'error', 'redirect', 'missing', 'abort', 'careless', 'context'] as const

/** One page holds every careless way, and one every way to Nuxt's context, at a depth of nested calls from 1 to 8. */
function pathOfWays(kind: string, index: number) {
  if (kind === 'careless') return '/careless/all'
  if (kind === 'context') return `/context/all?as=user-${index}&depth=${index % 8 + 1}`
}

async function soak(output: string, query: string) {
  const server = await serveBuild(output)
  let leaks = 0
  let unexpected = 0

  async function load(count: number) {
    await inParallel(count, AT_A_TIME, async (index) => {
      const kind = kinds[index % kinds.length]!
      const exit = kind === 'careless' || kind === 'context' ? 'ok' : kind
      // The baseline has none of those ways.
      const path = !query && pathOfWays(kind, index)
      const user = `user-${index}`
      const page = await (path ? getAs(user, server.url + path) : requestExit(server.url, user, exit, query))
      if (page?.foreign || page?.main?.includes('leaked')) leaks++
      const isWhole = page?.main?.includes(user) && !page.main.includes('failed:')
      if (page?.status !== exits[exit] || ((kind === 'ok' || kind === 'context') && !isWhole)) unexpected++
    })
    // Aborted requests end, and idle connections close.
    await sleep(7000)
    return getStats(server.url)
  }

  try {
    const warm = await load(WARM_UP)
    const { heap, created, disposed, disposedTwice } = await load(REQUESTS)
    return { leaks, unexpected, created, disposed, disposedTwice, growth: heap - warm.heap }
  }
  finally {
    await server.stop()
  }
}

const output = await buildFixture('soak')
const [withStores, without] = [await soak(output, ''), await soak(output, '?bare=1')]
const readme = await soakReadmeApp(REQUESTS, AT_A_TIME)
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(2)} MB`

const checks: [passed: boolean, text: string][] = [
  [withStores.leaks === 0, `${withStores.leaks} pages held another user's value`],
  [withStores.unexpected + without.unexpected === 0, `${withStores.unexpected + without.unexpected} responses were not the planned ones`],
  [withStores.created > REQUESTS && withStores.disposed === withStores.created && !withStores.disposedTwice && !without.created,
    `${withStores.created} entries made, ${withStores.disposed} disposed, ${withStores.disposedTwice} disposed twice`],
  [
    withStores.growth - without.growth <= ALLOWED_GROWTH,
    `the heap grew by ${megabytes(withStores.growth)} with stores, and by ${megabytes(without.growth)} without`,
  ],
  [readme.leaks === 0, `${readme.leaks} pages of the README's app held another user's value`],
  [readme.unexpected === 0, `${readme.unexpected} of its responses were not the planned ones`],
]

console.log(`${REQUESTS} requests (${kinds.join(', ')}), ${AT_A_TIME} at a time, after ${WARM_UP} to warm up:`)
for (const [passed, text] of checks) console.log(`${passed ? 'ok    ' : 'FAILED'} ${text}`)
if (checks.some(([passed]) => !passed)) process.exitCode = 1
