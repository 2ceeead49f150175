// The other ways to build and run for Cloudflare. test/e2e/targets/workerd.test.ts has the usual one.
import { beforeAll, describe, expect, it } from 'vitest'
import { expectNoPages, isolationTests, requestEndTests } from '../e2e/suites/isolation.ts'
import { useServer } from '../e2e/suites/target.ts'
import { buildWorker, EARLY_DATE, serveWorker, startWorker } from '../support/workerd.ts'

describe('in workerd, where a streamed body outlives its handler', () => {
  const server = useServer(() => startWorker('workerd-streaming', { ssrStreaming: true }))
  isolationTests(server)
  requestEndTests(server, { streams: true })
})

describe('in workerd, built with Nitro\'s stub of AsyncLocalStorage', () => {
  let output: string
  beforeAll(async () => void (output = await buildWorker('workerd-bare', false)))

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

    it('renders no page, names the flag that mends it, and serves the API', async () => {
      await expectNoPages(server(), '/exit/ok')
    })
  })
})
