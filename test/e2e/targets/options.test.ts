import { describe, expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { buildFixture, getAs } from '../../support/fixture.ts'
import { serveBuild } from '../../support/nuxt.ts'
import { contextTests } from '../suites/context.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const open = useBrowser()

describe.each(['asyncContext', 'ssrStreaming'])('with experimental.%s', (option) => {
  const server = useServer(async () => serveBuild(await buildFixture(option, { experimental: { [option]: true } })))
  isolationTests(server)
  contextTests(server, { users: 20, asyncContext: option === 'asyncContext' })
  requestEndTests(server, { streams: option === 'ssrStreaming' })
  liveHydrationTests(server, open)

  it('streams only when asked to', async () => {
    expect((await getAs('user-1', `${server().url}/isolation`)).headers.get('transfer-encoding') === 'chunked').toBe(option === 'ssrStreaming')
  })
})
