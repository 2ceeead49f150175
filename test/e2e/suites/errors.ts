import { expect, it } from 'vitest'
import type { useBrowser } from '../../support/browser.ts'
import { getAs, getStats } from '../../support/fixture.ts'
import type { RunningServer } from '../../support/processes.ts'
import { navigate } from './hydration.ts'

type Open = ReturnType<typeof useBrowser>

/** The failures of test/fixtures/app/app/cache-stores/failures.ts, with the status and the data that each shows. */
const failures: [kind: string, status: number, plan?: string][] = [
  ['bug', 500],
  ['status', 404],
  ['status-code', 404],
  ['h3', 403, 'free'],
  ['nuxt', 402, 'free'],
  ['fetch', 404, 'none'],
  ['undefined', 500],
  ['null', 500],
]

/** For a production build with one process. The errors of early versions of Nuxt have `statusCode` and no `status`. */
export function errorTests(server: () => RunningServer, open: Open, { hasStatus = true } = {}) {
  it('gives each kind of failure the same error on the server, after hydration and after a link', async () => {
    const { page, text, problems } = await open(`${server().url}/failure/get/h3`)
    await text('main').toMatch(/^error 403 free/)
    expect(problems).toEqual([])
    for (const [kind, status, plan] of [...failures].reverse()) {
      const shown = new RegExp(`^error ${status} ${plan} ${hasStatus ? status : ''}`)
      expect((await getAs('user-1', `${server().url}/failure/get/${kind}`)).main, kind).toMatch(shown)
      await navigate(page, '/plain')
      await text('main').toBe('Remote')
      await navigate(page, `/failure/get/${kind}`)
      await text('main').toMatch(shown)
    }
    expect(problems.splice(0).filter(problem => !problem.includes('404'))).toEqual([])
  })

  it.each(['get', 'show-error', 'bare'])('shows no private message in a page that uses %s', async (pattern) => {
    for (const kind of ['bug', 'status', 'status-code', 'fetch', 'echo', 'no-route']) {
      for (const accept of ['text/html', 'application/json']) {
        const url = `${server().url}/failure/${pattern}/${kind}`
        const { status, html } = await getAs('user-1', url, { headers: { accept } })
        expect([kind, status >= 400, html.includes('private-key')]).toEqual([kind, pattern !== 'get', false])
      }
    }
  })

  it('gives the error page the status of the failed fetch', async () => {
    expect((await getAs('user-1', `${server().url}/failure/show-error/fetch`)).status).toBe(404)
  })

  it('logs a loader\'s bug and gives it to Nitro\'s error hook, but no failure that has a status', async () => {
    const reports = async () => (await getStats(server().url)).reported['No private-key'] ?? 0
    const [logged, reported] = [server().log().length, await reports()]
    for (const kind of ['status', 'fetch', 'h3', 'bug']) await getAs('user-1', `${server().url}/failure/get/${kind}`)
    const log = () => server().log().slice(logged)
    await expect.poll(log).toMatch(/loader-failed in store "failure".*TypeError: No private-key/s)
    expect(log().match(/loader-failed/g)).toHaveLength(1)
    expect(await reports()).toBe(reported + 1)
  })

  it('gives useId() the same ids on both sides, below and after a component that calls get', async () => {
    const { main } = await getAs('user-1', `${server().url}/use-id`)
    expect(main).toMatch(/^v-[\d-]+;v-[\d-]+;$/)
    await (await open(`${server().url}/use-id`)).text('main').toBe(main)
  })
}
