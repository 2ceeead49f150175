// Makes a page's API calls slow, late or failing. The test says when each goes on, so no clock is involved.
import type { Page, Request, Route } from 'playwright-core'
import { expect, onTestFinished } from 'vitest'

const nameOf = (request: Request) => `${request.method()} ${new URL(request.url()).pathname}`

/** A call is named by its method and path, as in `GET /api/board`. */
export function controlNetwork(page: Page, problems: string[]) {
  const calls: string[] = []
  const underWay = new Set<Request>()
  const held = new Set<Request>()

  page.on('request', (request) => {
    if (!nameOf(request).includes(' /api/')) return
    calls.push(nameOf(request))
    underWay.add(request)
  })
  page.on('requestfinished', request => underWay.delete(request))
  page.on('requestfailed', request => underWay.delete(request))

  /** Resolves when every call that is not held is answered, and the page shows the result. */
  async function settled() {
    await expect.poll(async () => {
      const isQuiet = () => [...underWay].every(request => held.has(request))
      if (!isQuiet()) return false
      await page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))))
      return isQuiet()
    }, { timeout: 20_000 }).toBe(true)
  }

  /** Holds the next such call. `prepare` runs when it arrives, and returns what lets it go on. */
  async function holdNext(name: string, prepare: (route: Route) => Promise<() => Promise<void>>) {
    const arrival = Promise.withResolvers<{ route: Route, proceed: () => Promise<void> }>()
    let isTaken = false
    await page.route('**/api/**', async (route) => {
      if (isTaken || nameOf(route.request()) !== name) return route.fallback()
      isTaken = true
      const proceed = await prepare(route)
      held.add(route.request())
      arrival.resolve({ route, proceed })
    })

    async function end(how: 'proceed' | 'fail') {
      const { route, proceed } = await arrival.promise
      held.delete(route.request())
      if (how === 'fail') allowFailedCalls()
      await (how === 'fail' ? route.abort() : proceed())
      await settled()
    }
    return { arrived: arrival.promise, release: () => end('proceed'), fail: () => end('fail') }
  }

  /** The server gets the call only when it is released. */
  const holdRequest = (name: string) => holdNext(name, async route => () => route.continue())

  /** The server answers at once, and the page gets that answer, by then an old one, when it is released. */
  const holdAnswer = (name: string) => holdNext(name, async (route) => {
    const response = await route.fetch()
    return () => route.fulfill({ response })
  })

  /** Fails such calls, or all, until the returned function is called. */
  async function cut(name?: string) {
    allowFailedCalls()
    let isCut = true
    await page.route('**/api/**', route =>
      isCut && (!name || nameOf(route.request()) === name) ? route.abort() : route.fallback())
    return () => void (isCut = false)
  }

  /** A real slow link, for all that the page asks for from now on. */
  async function slowDown() {
    const session = await page.context().newCDPSession(page)
    await session.send('Network.enable')
    await session.send('Network.emulateNetworkConditions', { offline: false, latency: 400, downloadThroughput: 50_000, uploadThroughput: 50_000 })
  }

  /** Chromium logs each failed call. Any other problem still fails the test. */
  function allowFailedCalls() {
    onTestFinished(async () => {
      await page.close()
      problems.push(...problems.splice(0).filter(problem => !problem.startsWith('Failed to load resource')))
    })
  }

  return { calls, settled, holdRequest, holdAnswer, cut, slowDown, allowFailedCalls }
}
