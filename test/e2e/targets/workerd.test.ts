import { describe, expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { buildFixture, getAs, inParallel } from '../../support/fixture.ts'
import { serveWorker } from '../../support/workerd.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const open = useBrowser()

async function start(target: string, nodeCompat: boolean, experimental = {}) {
  const output = await buildFixture(target, { experimental, nitro: { preset: 'cloudflare_module', cloudflare: { nodeCompat } } })
  // Later dates turn Node compatibility on by themselves.
  return serveWorker(output, { compatibilityDate: '2025-07-15', flags: nodeCompat ? ['nodejs_compat'] : [] })
}

describe('in workerd', () => {
  const server = useServer(() => start('workerd', true))
  isolationTests(server)
  requestEndTests(server)
  liveHydrationTests(server, open)

  it('does not warn', () => {
    expect(server().log()).not.toContain('no-async-context')
  })
})

describe('in workerd, where a streamed body outlives its handler', () => {
  const server = useServer(() => start('workerd-streaming', true, { ssrStreaming: true }))
  isolationTests(server)
  requestEndTests(server, { streams: true })
})

describe('in workerd without AsyncLocalStorage', () => {
  const server = useServer(() => start('workerd-bare', false))

  it('says so once, and keeps stores that are used in setup apart', async () => {
    const pages = await inParallel(200, 50, index => getAs(`user-${index}`, `${server().url}/exit/ok`))
    pages.forEach(({ main, foreign }, index) => expect([main!.replace(/[\s,]/g, ''), foreign]).toEqual([`user-${index}`.repeat(7), 0]))
    expect(server().log().match(/no-async-context/g)).toHaveLength(1)
  })
})
