import { once } from 'node:events'
import { connect } from 'node:net'
import { describe, expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { getAs, getStats } from '../../support/fixture.ts'
import { startWorker } from '../../support/workerd.ts'
import { contextTests } from '../suites/context.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { expectAllDisposed, isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const open = useBrowser()

describe('in workerd', () => {
  const server = useServer(() => startWorker('workerd'))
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
