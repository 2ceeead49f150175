import { expect, it } from 'vitest'
import { exits, getAs, getStats, inParallel, requestExit } from '../../support/fixture.ts'

/** Asks for the isolation page as many users at once. */
export async function loadAsManyUsers(url: string, requests: number) {
  const pages = await inParallel(requests, 50, index => getAs(`user-${index}`, `${url}/isolation`))
  return { pages, leaks: pages.filter(page => page.foreign).length }
}

/** For a server whose runtime has no AsyncLocalStorage. */
export async function expectNoPages(server: { url: string, log: () => string }, path: string) {
  const pages = await inParallel(200, 50, index => getAs(`user-${index}`, server.url + path))
  expect(pages.filter(page => page.status !== 500 || page.foreign).length).toBe(0)
  expect(server.log()).toMatch(/Error: .*no-async-context.*nodejs_als to compatibility_flags/)
  expect((await fetch(`${server.url}/api/people`)).status).toBe(200)
}

export function isolationTests(server: () => { url: string }, requests = 300) {
  it(`shows each of ${requests} overlapping users only their own entries, in HTML and payload`, async () => {
    const { pages, leaks } = await loadAsManyUsers(server().url, requests)
    expect(leaks).toBe(0)
    pages.forEach(({ status, html, main }, index) => {
      // Plugin, middleware and action give 6 answers each, the load 1, two setups 12 each, and three helpers 9 each.
      expect([status, main!.replace(/[\s,]/g, '')]).toEqual([200, `user-${index}`.repeat(70)])
      expect(html).toContain('"cacheStores"')
    })
  })

  it('gives an island its own registry', async () => {
    expect((await getAs('user-1', `${server().url}/island`)).main).toBe('0 island')
  })

  it('refuses a store in a Nitro route', async () => {
    expect(await (await fetch(`${server().url}/api/store`)).json()).toEqual({ code: 'no-request' })
  })
}

/** For targets with one process, whose module-level state and counts the tests can see. */
export function requestEndTests(server: () => { url: string }, { streams = false } = {}) {
  it('refuses a handle or view that another request saved', async () => {
    const first = getAs('user-1', `${server().url}/saved?wait=3000`)
    await expect.poll(async () => (await getStats(server().url)).saved, { timeout: 60_000 }).toBe(true)
    expect((await getAs('user-2', `${server().url}/saved`)).main).toBe('failed:foreign-request failed:foreign-request')
    expect((await first).main).toBe('user-1,user-1,user-1 user-1,user-1,user-1')
    await expect.poll(async () => (await getAs('user-3', `${server().url}/saved`)).main).toBe('failed:request-ended failed:request-ended')
  })

  it('refuses a handle taken at module level', async () => {
    await getAs('user-1', `${server().url}/module-level`)
    expect((await getAs('user-2', `${server().url}/module-level`)).main).toMatch(/^failed:(?:no-request|request-ended)$/)
  })

  it.each(Object.entries(exits))('disposes every entry once when a request ends with %s', async (kind, status) => {
    const { url } = server()
    await getAs('user-0', `${url}/exit/ok`)
    const before = await getStats(url)
    const pages = await inParallel(20, kind === 'abort' ? 1 : 10, index => requestExit(url, `user-${index}`, kind))
    // A stream may have sent its status before the page failed.
    for (const page of pages) expect([page?.status, page?.foreign ?? 0]).toEqual([streams && page?.status === 200 ? 200 : status, 0])
    await expectAllDisposed(url, before)
  })

  it('renders a stale cached route after its response, with a registry of its own that it disposes', async () => {
    const { url } = server()
    const before = await getStats(url)
    const render = async () => {
      const { main, html } = await getAs('user-1', `${url}/cached`)
      expect(main).toMatch(/^(\d+) 0 item \1/)
      expect(html).toMatch(/<title>Title 0\.\d+/)
      return Number.parseInt(main!)
    }
    const first = await render()
    await expect.poll(render, { timeout: 30_000, interval: 300 }).toBeGreaterThan(first + 1)
    await expectAllDisposed(url, before)
  })
}

export async function expectAllDisposed(url: string, before: { created: number }) {
  await expect.poll(async () => {
    const { created, disposed, disposedTwice } = await getStats(url)
    return { made: created > before.created, alive: created - disposed, disposedTwice }
  }, { timeout: 20_000 }).toEqual({ made: true, alive: 0, disposedTwice: 0 })
}
