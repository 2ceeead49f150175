import { describe, expect, it, onTestFinished } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { buildFixture, getAs, getStats, inParallel } from '../../support/fixture.ts'
import { serveBuild } from '../../support/nuxt.ts'
import { carelessTests } from '../suites/careless.ts'
import {
  changedServerTests, changedVueAfterBuildTest, changesOfNitro2, changesOfNuxt, harmlessChangesTest, nitroVersionTest,
} from '../suites/changed-server.ts'
import { askInContext, contextTests, lateWays } from '../suites/context.ts'
import { dataTests } from '../suites/data.ts'
import { endingTests, prerenderedRoutes } from '../suites/endings.ts'
import { errorTests } from '../suites/errors.ts'
import { liveHydrationTests, navigate } from '../suites/hydration.ts'
import { expectNoPages, isolationTests, loadAsManyUsers, requestEndTests } from '../suites/isolation.ts'
import { releasedPayloadTests } from '../suites/released-payloads.ts'
import { useServer } from '../suites/target.ts'

let output: string
const server = useServer(async () =>
  serveBuild(
    (output = await buildFixture('node-server', {
      nitro: { prerender: { routes: prerenderedRoutes, crawlLinks: false } },
    })),
  ),
)
const open = useBrowser()

describe('isolation', () => {
  isolationTests(server, 1000)
  requestEndTests(server)
  carelessTests(server)

  it('leaks under the same load when the registry is looked up through useNuxtApp() alone', async () => {
    const control = await serveBuild(output, { NUXT_CONTEXT_ONLY: '1' })
    onTestFinished(control.stop)
    const { leaks } = await loadAsManyUsers(control.url, 1000)
    console.log(`Through useNuxtApp() alone, ${leaks} of 1000 pages leak.`)
    expect(leaks).toBeGreaterThan(0)
  })

  it('renders no page with no AsyncLocalStorage, names the flag that mends it, and serves the API', async () => {
    const bare = await serveBuild(output, { NODE_OPTIONS: `--import=${new URL('../../support/no-async-storage.mjs', import.meta.url)}` })
    onTestFinished(bare.stop)
    await expectNoPages(bare, '/careless/family-action')
  })

  it('keeps the heap flat', async () => {
    const heapAfter = async (requests: number) => {
      await inParallel(requests, 20, index => getAs(`user-${index}`, `${server().url}/exit/${['ok', 'error', 'missing', 'redirect'][index % 4]}`))
      return (await getStats(server().url)).heap
    }
    const warm = await heapAfter(400)
    // A request that is kept alive takes about 100 kB.
    expect(await heapAfter(1000) - warm).toBeLessThan(10e6)
  })
})

describe('Nuxt\'s context', () => {
  contextTests(server)

  describe('left to itself', () => {
    const control = useServer(() => serveBuild(output, { NUXT_CONTEXT_ONLY: '1' }))

    it.each(lateWays)('leaks under the same load: %s', async (way) => {
      expect((await askInContext(control().url, way, 40)).filter(page => page.foreign).length).toBeGreaterThan(0)
    })
  })
})

describe('a changed library', () => {
  changedServerTests(() => output, [...changesOfNuxt, ...changesOfNitro2])
  nitroVersionTest(() => output)
  changedVueAfterBuildTest(() => output)
  harmlessChangesTest(() => output)
})

describe('an app that uses what the checks try', () => {
  const unusual = useServer(() => serveBuild(output, { UNUSUAL_APP: '1' }))
  // Its Nitro plugin has a waitUntil of its own, and its Nuxt plugin installs Pinia in a second Vue app.
  isolationTests(unusual, 200)
  requestEndTests(unusual)

  it('gets no warning', () => {
    expect(unusual().log()).not.toContain('unsupported-')
  })
})

describe('failed loads', () => errorTests(server, open))

describe('work on the server', () => {
  it('evaluates 100 entries once each, over one index, with other requests running', async () => {
    const pages = await inParallel(6, 6, index => getAs(`user-${index}`, `${server().url}/work`))
    for (const { main } of pages) expect(main).toBe(`${'2'.repeat(1000)}1 100`)
  })

  it('reads afresh after the source changes in mid-render', async () => {
    expect((await getAs('user-1', `${server().url}/work?edit=1`)).main).toBe('101 2')
  })

  it('makes one request for each id, in parallel, for twenty components', async () => {
    const { main } = await getAs('user-1', `${server().url}/remote/pair1+pair2`)
    expect(main).toBe('Title pair2Title pair1'.repeat(10))
    expect((await getStats(server().url)).fetches).toMatchObject({ pair1: 1, pair2: 1 })
  })

  it('names the store and key of state that cannot be serialised', async () => {
    expect((await getAs('user-1', `${server().url}/mistake?kind=state`)).status).toBe(500)
    await expect.poll(server().log).toMatch(/not-serialisable odd the state "callback"/)
  })
})

describe('hydration', () => {
  liveHydrationTests(server, open)

  it('shows the server\'s failed load without its URL, and retries', async () => {
    const { page, text } = await open(`${server().url}/flaky`)
    await text('p').toBe('409 error The data could not be loaded.')
    await page.click('button')
    await text('p').toBe('409 success Title flaky')
  })

  it('starts from the loading state that the server showed', async () => {
    await (await open(`${server().url}/unawaited`)).text('main').toBe('success')
  })
})

describe('data stores', () => dataTests(server, open))

describe.each([1, 2])('a page of payload version %i', version => releasedPayloadTests(version, server, open))

describe('lifetimes', () => {
  endingTests(server, open)

  const facts = page => expect.poll(() => page.evaluate(() => [window.things.getUseCount(), window.things.ids()]), { timeout: 20_000 })

  it('keeps an entry from page to page, and clears it on a page without the store', async () => {
    const { page, text } = await open(`${server().url}/life/a`)
    const sent = await page.textContent('main')
    await navigate(page, '/life/b')
    await text('main').toBe(sent!.replace('a', 'b'))
    await facts(page).toEqual([1, ['life']])
    await navigate(page, '/plain')
    await facts(page).toEqual([0, []])
  })

  it('gets the use count back after an abandoned navigation and a setup that throws', async () => {
    const { page, text, problems } = await open(`${server().url}/life/a`)
    await navigate(page, '/life/slow')
    await facts(page).toEqual([2, ['life']])
    await navigate(page, '/life/b')
    await text('main').toMatch(/^b /)
    await page.evaluate(() => window.resume())
    await facts(page).toEqual([1, ['life']])

    await navigate(page, '/life/throws')
    await expect.poll(() => problems.join()).toContain('Planned')
    await navigate(page, '/life/a')
    await text('main').toMatch(/^a /)
    await facts(page).toEqual([1, ['life']])
    problems.length = 0
  })

  it('keeps the entries of a page that KeepAlive parks', async () => {
    const { page, text } = await open(`${server().url}/life/a`)
    await navigate(page, '/life/kept')
    await text('main').toBe('kept')
    await navigate(page, '/plain')
    await text('main').toBe('Remote')
    await facts(page).toEqual([1, ['life', 'kept']])
  })

  it('keeps 50 rows under max: 10 while they show, and 10 after', async () => {
    const { page, text } = await open(`${server().url}/rows`)
    await page.click('#count')
    await text('#count').toBe('50')
    await page.click('#leave')
    await page.click('#count')
    await text('#count').toBe('10')
  })

  it('follows useFetch data: undefined, loaded, edited, triggered and refreshed', async () => {
    const { page, text } = await open(`${server().url}/source`)
    await text('main').toBe('nonenone')
    for (const [button, shared, direct] of [['refresh', 'NAME 1', 'Name 1'], ['edit', 'EDITED', 'Edited'], ['raw', 'RAW'], ['refresh', 'NAME 2', 'Name 2']]) {
      await page.click(`#${button}`)
      await text('#shared').toBe(shared)
      if (direct) await text('#direct').toBe(direct)
    }
  })
})
