// A store is never worse than the same code in a plain setup: each visit is compared with that to a page whose rows
// call the composable themselves. The app is test/fixtures/sources.
import type { Browser } from 'playwright-core'
import { afterAll, describe, expect, it } from 'vitest'
import { launchBrowser, waitForHydration } from '../../support/browser.ts'
import type { useBrowser } from '../../support/browser.ts'

const GETTERS = ['source', 'array', 'getRecord']
const SETS_UP = [...GETTERS, 'creator']
/** A plain computed cannot call a composable that sets something up either. */
const ONLY_READS = [...SETS_UP, 'computed']

const CHANGES = ['add', 'edit', 'replace', 'delete']
const RETURN = ['leave', 'enter']
const local = [...CHANGES, ...RETURN, 'leave']
const editable = ['type', 'type', ...CHANGES, 'type', ...RETURN, 'type', 'leave']
const remote = [...CHANGES, 'refresh', 'edit', ...RETURN, 'fail', 'refresh', 'refresh', ...RETURN, 'mend', 'refresh', 'leave']

const kinds = [
  ['state', SETS_UP, editable],
  ['state-without-init', ONLY_READS, editable],
  ['cookie', SETS_UP, editable],
  ['readonly-cookie', SETS_UP, local],
  ['fetch', SETS_UP, remote],
  ['async-data', SETS_UP, remote],
  ['nuxt-data', SETS_UP, remote],
  ['route', ONLY_READS, local],
  ['pinia', ONLY_READS, editable],
  ['colada', SETS_UP, remote],
  ['storage', SETS_UP, editable],
  ['timer', SETS_UP, editable],
] as const

/** In the page, before its scripts: counts requests, and the listeners and timers that composables start. */
function installCounters() {
  const counts = window.counts = { requests: 0, pending: 0, listeners: new Set() }
  const wrap = (owner, name, around) =>
    owner[name] = new Proxy(owner[name], { apply: (original, self, args) => around(() => original.apply(self, args), ...args) })
  wrap(window, 'fetch', (call, url) => {
    if (!String(url).includes('/api/')) return call()
    counts.requests++
    counts.pending++
    return call().finally(() => counts.pending--)
  })
  for (const [target, type] of [[window.cookieStore, 'change'], [window, 'storage']]) {
    wrap(target, 'addEventListener', (call, name, listener) => (name === type && counts.listeners.add(listener), call()))
    wrap(target, 'removeEventListener', (call, name, listener) => (name === type && counts.listeners.delete(listener), call()))
  }
  wrap(window, 'setInterval', (call) => {
    const timer = call()
    counts.listeners.add(timer)
    return timer
  })
  wrap(window, 'clearInterval', (call, timer) => (counts.listeners.delete(timer), call()))
}

/** In the page: takes the steps, and tells what each left. */
async function takeSteps({ path, steps }) {
  const { counts } = window
  const router = window.useNuxtApp().$router
  const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent).join()
  const actions = {
    open() {},
    enter: () => router.push(path),
    leave: () => router.push('/'),
    type: () => document.querySelector('li').click(),
    fail: () => document.cookie = 'fail=1; path=/',
    mend: () => document.cookie = 'fail=; path=/; max-age=0',
  }
  const look = () => ({ screen: [texts('h1'), texts('li'), texts('p')].join('|'), requests: counts.requests, listeners: counts.listeners.size })

  const seen = []
  for (const step of steps) {
    await (actions[step] ?? (() => document.getElementById(step).click()))()
    // Until the page has arrived, its rows agree with its own list, and nothing has changed for a few turns.
    const isSettled = () => !counts.pending && texts('h1') === texts('li') && !document.querySelector('h1') === (location.pathname === '/')
    for (let quiet = 0, turns = 0, last; quiet < 4 && turns < 200; turns++) {
      await new Promise(resolve => setTimeout(resolve, 10))
      // It answers after the events of earlier changes.
      await window.cookieStore.getAll()
      const now = JSON.stringify(look())
      quiet = now === last && isSettled() ? quiet + 1 : 0
      last = now
    }
    seen.push({ step, ...look() })
    counts.requests = 0
  }
  return seen
}

/** Longer than any visit takes on a busy machine. */
const FROZEN_AFTER = 20_000

export function sourceTests(server: () => { url: string }, open: ReturnType<typeof useBrowser>) {
  let browser: Promise<Browser> | undefined
  afterAll(async () => (await browser)?.close())

  async function visit(path: string, arrival: string, steps: readonly string[]) {
    const { url } = server()
    const context = await (await (browser ??= launchBrowser())).newContext()
    const problems: string[] = []
    async function run() {
      if (arrival.includes('failing')) await context.addCookies([{ name: 'fail', value: '1', url }])
      await context.addInitScript(installCounters)
      const page = await context.newPage()
      page.on('console', message => ['warning', 'error'].includes(message.type()) && problems.push(message.text()))
      page.on('pageerror', error => problems.push(String(error)))
      await page.goto(url + (arrival === 'a link' ? '/' : path))
      await waitForHydration(page)
      return page.evaluate(takeSteps, { path, steps: [arrival === 'a link' ? 'enter' : 'open', ...steps] })
    }
    const frozen = new Promise<never>((_, reject) => setTimeout(reject, FROZEN_AFTER, new Error(`The tab of ${path} froze`)).unref())
    const seen = await Promise.race([run(), frozen]).finally(() => context.close())
    return { seen, problems: problems.filter(problem => !/status of 40[34]/.test(problem)) }
  }

  describe.each(kinds)('%s', (kind, ways, allSteps) => {
    // A later visit by link is among the steps, so a first one takes only a few.
    const arrivals = [['its URL', allSteps], ['a link', ['add', 'leave']]]
    // When a query fails on the server, Pinia Colada shows the error page.
    if (allSteps === remote && kind !== 'colada') arrivals.push(['its URL, failing', ['mend', 'refresh', 'leave']])
    describe.each(arrivals)('opened by %s', (arrival, steps) => {
      let plainVisit: ReturnType<typeof visit> | undefined

      it.concurrent.for(ways)('in %s is no worse than a plain computed', async (way, { expect }) => {
        const [plain, ours] = await Promise.all([plainVisit ??= visit(`/${kind}/plain`, arrival, steps), visit(`/${kind}/${way}`, arrival, steps)])
        const screens = ({ seen }) => seen.map(({ step, screen }) => `${step}: ${screen}`)
        expect(screens(plain).join()).toContain('Ada,Alan,Grace|Ada,Alan,Grace')
        expect(ours.problems).toEqual(plain.problems)
        // In Nuxt 3 a new row's own useFetch loads the list again, which loses the row. Rows that only read keep it.
        const isLossy = allSteps === remote && steps.includes('add') && !screens(plain).join().includes('Edsger')
        const expected = isLossy && way !== 'creator' ? await visit('/nuxt-data/plain', arrival, steps) : plain
        expect(screens(ours)).toEqual(screens(expected))
        // The entry of a cache store outlives its row, until the page leaves.
        const allowed = (at, count) => way === 'creator' && count === 'listeners' && ours.seen[at].step !== 'leave'
          ? Math.max(...plain.seen.slice(0, at + 1).map(({ listeners }) => listeners))
          : plain.seen[at][count]
        const worse = ours.seen.flatMap((got, at) => ['requests', 'listeners']
          .filter(count => got[count] > allowed(at, count))
          .map(count => `step ${at}, ${got.step}: ${got[count]} ${count}, not ${allowed(at, count)}`))
        expect(worse).toEqual([])
      })
    })
  })

  describe.each(['fetch', 'async-data'].flatMap(kind => GETTERS.map(way => `${kind}/${way}`)))('%s, which no page calls', (store) => {
    it.each([
      ['answers', {}, 'Ada,Alan,Grace'],
      ['fails', { fail: '1' }, '-,-,-'],
    ])('sends one request for each visit if the API %s', async (_how, cookies, shown) => {
      const { page, text, requests, problems } = await open(`${server().url}/alone?store=${store}`, cookies)
      const sent = () => requests.filter(request => request.includes('/api/')).length
      for (const visits of [1, 2]) {
        await expect.poll(sent).toBe(visits)
        await text('main').toBe(shown)
        await page.waitForTimeout(100)
        expect(sent()).toBe(visits)
        await page.evaluate('useNuxtApp().$router.push("/")')
        await text('main').toBe('Away')
        if (visits === 1) await page.goBack()
      }
      expect(problems.splice(0).filter(problem => !problem.includes('403'))).toEqual([])
    })
  })

  it('hydrates a store that a factory makes, and each keyless load with its own data', async () => {
    const { text } = await open(`${server().url}/names`)
    await text('main').toBe('team 1 from the server,team 2 from the server,own,one from the server,two from the server')
  })

  it('shows the next user in an entry and in refs that setup took by a plain id', async () => {
    const { page, text } = await open(`${server().url}/me`, { user: 'ada' })
    await text('main').toBe('ada ada')
    await page.click('main')
    await text('main').toBe('alan alan')
  })
}
