import { once } from 'node:events'
import { connect } from 'node:net'
import { beforeAll, describe, expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { buildFixture, getAs, getStats, inParallel } from '../../support/fixture.ts'
import { serveWorker } from '../../support/workerd.ts'
import { contextTests } from '../suites/context.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { expectAllDisposed, isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const open = useBrowser()

// Later dates turn Node compatibility on by themselves.
const EARLY_DATE = '2025-07-15'

function build(target: string, nodeCompat: boolean, experimental = {}) {
  return buildFixture(target, { experimental, nitro: { preset: 'cloudflare_module', cloudflare: { nodeCompat } } })
}

async function start(target: string, experimental = {}) {
  return serveWorker(await build(target, true, experimental), { compatibilityDate: EARLY_DATE, flags: ['nodejs_compat'] })
}

describe('in workerd', () => {
  const server = useServer(() => start('workerd'))
  isolationTests(server)
  requestEndTests(server)
  contextTests(server, { users: 20 })
  liveHydrationTests(server, open)

  it('ends a request whose connection is reset', async () => {
    const { url } = server()
    const before = await getStats(url)
    const socket = connect(Number(new URL(url).port), '127.0.0.1')
    socket.write('GET /gated HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: text/html\r\nCookie: user=user-1\r\n\r\n')
    await expect.poll(async () => (await getStats(url)).created).toBeGreaterThan(before.created)
    await once(socket.resetAndDestroy(), 'close')
    // The server has seen the reset by the time it answers this.
    await getStats(url)
    await getAs('user-2', `${url}/gated?open=1`)
    await expectAllDisposed(url, before)
  })

  it('does not warn', () => {
    expect(server().log()).not.toContain('no-async-context')
  })
})

describe('in workerd, where a streamed body outlives its handler', () => {
  const server = useServer(() => start('workerd-streaming', { ssrStreaming: true }))
  isolationTests(server)
  requestEndTests(server, { streams: true })
})

describe('in workerd, built with Nitro\'s stub of AsyncLocalStorage', () => {
  let output: string
  beforeAll(async () => void (output = await build('workerd-bare', false)))

  describe.each([
    ['nodejs_compat', { compatibilityDate: EARLY_DATE, flags: ['nodejs_compat'] }],
    ['nodejs_als', { compatibilityDate: EARLY_DATE, flags: ['nodejs_als'] }],
    ['a recent date', { compatibilityDate: '2026-12-01', flags: [] }],
  ])('and run with %s', (_setting, runtime) => {
    const server = useServer(() => serveWorker(output, runtime))
    isolationTests(server, 100)

    it('does not warn', () => {
      expect(server().log()).not.toContain('no-async-context')
    })
  })

  describe('and run with none', () => {
    const server = useServer(() => serveWorker(output, { compatibilityDate: EARLY_DATE, flags: [] }))

    it('keeps stores that are used in setup apart', async () => {
      const pages = await inParallel(200, 50, index => getAs(`user-${index}`, `${server().url}/exit/ok`))
      pages.forEach(({ main, foreign }, index) => {
        expect(main!.replace(/[\s,]/g, '')).toBe(`user-${index}`.repeat(7))
        expect(foreign).toBe(0)
      })
    })

    it('warns once, and names the setting to change', () => {
      expect(server().log().match(/no-async-context.*nodejs_als to compatibility_flags/g)).toHaveLength(1)
    })
  })
})
