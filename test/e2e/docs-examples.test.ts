// Runs the manual's code blocks, as the files that their first lines name, against the built package.
// test/fixtures/docs adds what the manual leaves out. package.test.ts runs the README's blocks.
import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { useBrowser, waitForHydration } from '../support/browser.ts'
import { examplesOf, filesOf, markdownPages, notRun } from '../support/examples.ts'
import { getAs } from '../support/fixture.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { makeAppWithPackage, removeDir, writeFiles } from '../support/package.ts'
import { projectRoot, run } from '../support/processes.ts'
import type { RunningServer } from '../support/processes.ts'
import { sharedTarball } from '../support/tarball.ts'
import { blogTests } from './suites/blog.ts'
import { screenTests } from './suites/screens.ts'
import { shopTests } from './suites/shop.ts'

const openPage = useBrowser()
const examples = markdownPages().filter(page => page !== 'README.md').flatMap(examplesOf)

let root: string
let server: RunningServer
/** What the builds, test runs and pages have printed. */
let output = ''

beforeAll(async () => {
  root = await makeAppWithPackage(await sharedTarball())
  await cp(join(projectRoot, 'test/fixtures/docs'), root, { recursive: true })
  await writeFiles(root, filesOf(examples.filter(({ path }) => path)))
  output += await nuxt(root, ['build'])
  server = await serveBuild(join(root, '.output'))
})
afterAll(async () => {
  await server?.stop()
  await removeDir(root)
})

/** Opens a page, and checks its text in the server's HTML and after hydration. */
async function open(path: string, expected: string, cookies: Record<string, string> = {}) {
  const cookie = Object.entries(cookies).map(pair => pair.join('=')).join('; ')
  const html = await (await fetch(server.url + path, { headers: { cookie } })).text()
  expect(html.replace(/<script.*?<\/script>/gs, '').replace(/(?:<[^>]*>|\s)+/g, ' ')).toContain(expected)

  const { page, requests, problems } = await openPage(server.url + path, cookies)
  onTestFinished(async () => void (output += (await page.consoleMessages()).map(message => message.text())))
  const shows = (text: string) => expect.poll(async () => {
    const parts = await page.locator('#__nuxt :is(h1, p, li, button)').allInnerTexts()
    return parts.join(' ').replace(/\s+/g, ' ')
  }, { timeout: 20_000 }).toContain(text)
  await shows(expected)
  return {
    page,
    problems,
    shows,
    /** Goes to another page by the router, and comes back. */
    async leaveAndReturn() {
      await page.evaluate('useNuxtApp().$router.push("/theme")')
      await shows('teal')
      await page.goBack()
    },
    apiRequests: () => requests.filter(url => url.includes('/api/')).length,
    click: (name: string) => page.getByRole('button', { name }).first().click(),
    type: (text: string) => page.locator('#__nuxt input').first().fill(text),
  }
}

it('heads each block with a path of its own', () => {
  const isHeaded = ({ path }: typeof examples[number]) => path && examples.filter(other => other.path === path).length === 1
  expect(examples.filter(example => !isHeaded(example))).toEqual([])
})

describe('the guides', () => {
  it('getting started: components share an entry', async () => {
    const { click, shows, leaveAndReturn } = await open('/counters', 'likes: 0 likes: 0 stars: 0 0 likes')
    await click('likes')
    await shows('likes: 1 likes: 1 stars: 0 1 likes')
    await leaveAndReturn()
    await shows('likes: 0 likes: 0 stars: 0 0 likes')
  })

  it('record stores: entries follow an edit, a refetch and a deletion', async () => {
    const { click, type, shows, leaveAndReturn } = await open('/people', 'Ada Lovelace reports to nobody Alan Turing reports to Ada Lovelace')
    await type('Augusta')
    await shows('Augusta Lovelace reports to nobody Alan Turing reports to Augusta Lovelace')
    await leaveAndReturn()
    await shows('Augusta Lovelace reports to nobody Alan Turing reports to Augusta Lovelace')
    await click('Refetch')
    await shows('Alan Turing reports to Ada Lovelace')
    await click('Delete Ada')
    await shows('Alan Turing reports to nobody')
  })

  it('record stores: a group follows its records', async () => {
    const { page, shows, leaveAndReturn } = await open('/managers', 'Ada leads Alan Alan leads nobody')
    await page.evaluate('useNuxtApp().$pinia.state.value.people.list[0].managerId = 2')
    await shows('Alan leads Ada')
    await leaveAndReturn()
    await shows('Ada leads Alan Alan leads Ada')
  })

  it('loading: the server forwards the cookie, and the browser loads only on the entry\'s refresh', async () => {
    const { page, apiRequests } = await open('/issues/7', 'On issue 7, for ada', { user: 'ada' })
    await page.evaluate('refreshNuxtData()')
    expect(apiRequests()).toBe(0)
    await page.evaluate('useThreadStore().get(7).refresh()')
    expect(apiRequests()).toBe(1)
  })

  it('loading: a failure after a link shows the error page', async () => {
    const { page, problems } = await open('/issues/7', 'On issue 7, for a guest')
    await page.evaluate('void useNuxtApp().$router.push("/issues/101")')
    await expect.poll(() => page.textContent('body'), { timeout: 20_000 }).toMatch(/^404/)
    expect(problems.splice(0).filter(problem => !problem.includes('404'))).toEqual([])
  })

  it('SSR: a queue that requests share runs each job for its own user', async () => {
    const users = Array.from({ length: 20 }, (_, index) => `user-${index}`)
    const pages = await Promise.all(users.map(user => getAs(user, `${server.url}/queued`)))
    expect(pages.map(({ html }) => /<p>On issue 1, for ([\w-]+)/.exec(html)?.[1])).toEqual(users)
  })

  it('loading: a removal in mid-load resolves with the ended entry', async () => {
    const { page } = await open('/issues/7', 'On issue 7, for a guest')
    expect(
      await page.evaluate(
        '{ const threads = useThreadStore(), loading = threads.load(8); threads.remove(8); loading.then(entry => entry.status) }',
      ),
    ).toBe('idle')
  })

  it('data stores: rows, their mentor and a 404 arrive with the page, and take setData and invalidate', async () => {
    const { click, shows, apiRequests, leaveAndReturn } = await open('/accounts', '@user2 learns from user1 @user3 learns from user1 Error 404')
    await click('Rename')
    await shows('@user2 learns from grace @user3 learns from grace')
    // With the app's staleTime, the browser asks for the id that had failed.
    expect(apiRequests()).toBe(1)
    await click('Reload')
    await shows('@user2 learns from user1')
    expect(apiRequests()).toBe(2)
    await leaveAndReturn()
    await shows('@user2 learns from user1 @user3 learns from user1')
  })

  it('data stores: two stores lead to each other', async () => {
    const { page } = await open('/counters', 'likes: 0')
    expect(await page.evaluate('useClubStore().load(1).then(club => club.chair.club.data.chairId)')).toBe(101)
  })

  it('freshness: forty stale rows cost one request on focus', async () => {
    const { page, apiRequests } = await open('/cards', 'user39 user40')
    const focus = () => page.evaluate('dispatchEvent(new Event("focus")); new Promise(resolve => setTimeout(resolve, 50))')
    await focus()
    expect(apiRequests()).toBe(0)
    await page.clock.setFixedTime(Date.now() + 21_000)
    const [request] = await Promise.all([page.waitForEvent('requestfinished'), focus()])
    await focus()
    expect([apiRequests(), new URL(request.url()).searchParams.get('ids')!.split(',').length]).toEqual([1, 40])
  })

  it('lifetimes: max keeps the latest entries', async () => {
    const { click, shows } = await open('/previews', 'Page 1 Next Cached: 1')
    for (let step = 0; step < 4; step++) await click('Next')
    await shows('Page 5 Next Cached: 3,4,5')
  })

  it('SSR: the payload is the one shown', async () => {
    const { page } = await open('/theme', 'teal')
    const payload = await page.evaluate(
      'JSON.stringify(useNuxtApp().payload.cacheStores, (_, value) => value instanceof Map ? [...value] : value?.__v_isRef ? value.value : value)',
    )
    expect(JSON.parse(payload as string)).toEqual({ version: 2, stores: [['theme', { ids: ['sidebar'], saved: [[0, { state: [['colour', 'teal']] }]] }]] })
  })

  it('Pinia: a family hydrates, and starts afresh after remove', async () => {
    const { click, shows } = await open('/cart', '1 in the cart')
    await click('Add')
    await shows('2 in the cart')
    await click('Start again')
    await shows('0 in the cart')
  })

  it('Pinia: a creator reads a Pinia store', async () => {
    await open('/team', 'Team of 1')
  })

  it('errors: production keeps the code and drops the wording', async () => {
    const { page } = await open('/team', 'Team of 1')
    const message = await page.evaluate(
      'try { const id = []; id.push(id); usePersonStore().get(id) } catch (error) { error.code + " | " + error.message.trim() }',
    )
    expect(message).toMatch(/^bad-id \| \[nuxt-cache-store\] bad-id [\w-]{8}$/)
  })
})

describe('the recipes', () => {
  it('a useFetch list: an edit shows, and a refresh and a return are one request each', async () => {
    const { click, shows, apiRequests, leaveAndReturn } = await open('/members', 'AL AT')
    await click('Rename')
    await shows('CL AT')
    await click('Refresh')
    await shows('AL AT')
    expect(apiRequests()).toBe(1)
    await click('Rename')
    await leaveAndReturn()
    await shows('AL AT')
    expect(apiRequests()).toBe(2)
  })

  it('a useFetch list: an edit in place needs a new array, not triggerRef on another ref', async () => {
    const { page, shows } = await open('/members', 'AL AT')
    await page.evaluate('window.list = useNuxtData("members").data; list.value[0].first = "Zoe"; triggerRef(list)')
    await shows('AL AT')
    await page.evaluate('list.value = [...list.value]')
    await shows('ZL AT')
  })

  it('a change of user: the view shows the next user\'s data', async () => {
    const { click, shows } = await open('/account', 'On issue 1, for ada', { user: 'ada' })
    await click('Switch to Alan')
    await shows('On issue 1, for alan')
  })

  it('a logout: the rows make no request, and nothing is left', async () => {
    const { page, click, shows, apiRequests } = await open('/members-area', '@user40 learns from user1', { user: 'ada' })
    // Or the page's leaving alone would clear the store.
    await page.evaluate('useAccountStore().mount()')
    await click('Log out')
    await shows('likes: 0')
    await expect.poll(() => page.evaluate('useAccountStore().ids()')).toEqual([])
    expect(apiRequests()).toBe(0)
  })

  it('a 404: Nuxt\'s error page shows, on the server and after a link', async () => {
    const { status, html } = await getAs('user-1', `${server.url}/shop/999`)
    expect([status, /api(?:\/|\\u002F)products/.test(html)]).toEqual([404, false])
    const { page, problems } = await open('/shop/2', 'Product 2')
    await page.evaluate('void useNuxtApp().$router.push("/shop/999")')
    await expect.poll(() => page.textContent('body'), { timeout: 20_000 }).toMatch(/^404No such product/)
    expect(problems.splice(0).filter(problem => !/404|No such product/.test(problem))).toEqual([])
  })

  it('translations: each request has its language, and the entry follows a change', async () => {
    await open('/inbox', '3 unread')
    const { click, shows } = await open('/inbox', '3 ungelesen', { locale: 'de' })
    await click('English')
    await shows('3 unread')
  })

  it('drafts: the text outlives a reload, for its author only', async () => {
    const { page, type, shows } = await open('/reply', 'Draft: none', { user: 'ada' })
    await type('Agreed')
    await page.reload()
    await shows('Draft: Agreed')
    await page.context().addCookies([{ name: 'user', value: 'alan', url: server.url }])
    await page.reload()
    await waitForHydration(page)
    await shows('Draft: none')
  })

  it('drafts: the text outlives its record until it is discarded', async () => {
    const { page, click, type, shows } = await open('/note', 'A note on Ada Lovelace')
    await type('Ask about the engine')
    await click('Delete Ada')
    await shows('A note on a deleted person')
    expect(await page.inputValue('input')).toBe('Ask about the engine')
    await click('Discard')
    await expect.poll(() => page.inputValue('input')).toBe('')
  })

  it('Pinia Colada: entries follow the query cache', async () => {
    const { click, shows, apiRequests, leaveAndReturn } = await open('/authors', 'By Ada Lovelace By Alan Turing')
    await click('Rename')
    await shows('By Ada Anon By Alan Anon')
    await click('Refetch')
    await shows('By Ada Lovelace By Alan Turing')
    expect(apiRequests()).toBe(1)
    await leaveAndReturn()
    await shows('By Ada Lovelace By Alan Turing')
  })

  it('the Options API: it shares an entry with script setup', async () => {
    const { click, shows } = await open('/options', 'likes: 0 likes: 0')
    await click('likes')
    await shows('likes: 1 likes: 1')
  })

  it('Vuex: a write goes through a mutation', async () => {
    const { page, type, shows } = await open('/product', '12.00 with tax')
    await page.evaluate('window.mutations = []; void useNuxtApp().$vuex.subscribe(({ type }) => mutations.push(type))')
    await type('20')
    await shows('24.00 with tax')
    expect(await page.evaluate('mutations')).toEqual(['setPrice'])
  })
})

shopTests(() => server, open)
screenTests(() => server, open)
blogTests(() => server, open)

describe('the migrations', () => {
  it('from vue-cache-store 1', async () => {
    await open('/tags/nuxt', '#nuxt')
  })

  it('from vue-cache-store 2', async () => {
    const { type, shows } = await open('/book', '4 letters')
    await type('Persuasion')
    await shows('10 letters')
  })

  it('from a Pinia factory: the state leaves Pinia with its page', async () => {
    const { page, click, shows } = await open('/table', 'Page 1')
    await click('Page 1')
    await shows('Page 2')
    const inPinia = () => page.evaluate('"table/orders" in useNuxtApp().$pinia.state.value')
    expect(await inPinia()).toBe(true)
    await page.evaluate('useNuxtApp().$router.push("/theme")')
    await expect.poll(inPinia).toBe(false)
  })

  it('from Vuex getters', async () => {
    const { page, shows } = await open('/price', '€10.00')
    await page.evaluate('useNuxtApp().$vuex.commit("setPrice", { id: 1, price: 3 })')
    await shows('€3.00')
  })
})

describe('the tools', () => {
  const bin = (name: string) => join(projectRoot, 'node_modules/.bin', name)

  async function expectTestsToPass(...args: string[]) {
    const log = await run(bin('vitest'), ['run', '--reporter=default', '--silent=false', ...args], { cwd: root })
    expect(log).not.toMatch(/Vue warn|\[nuxt-cache-store\]/)
    output += log
  }

  it('pass the mountSuspended examples', () => expectTestsToPass('test/nuxt'))
  it('pass the plain Vue and Vue Test Utils examples', () => expectTestsToPass('--config', 'vitest.plain.config.ts'))
  it('type-check the Nuxt examples', () => nuxt(root, ['typecheck']))
  it('type-check the plain Vue examples', () => run(bin('vue-tsc'), ['-p', 'tsconfig.plain.json'], { cwd: root }))
})

// Last, as it reads what the tests above have gathered.
it('has run every block, with no error on the server', () => {
  expect(notRun(examples, output + server.log())).toEqual([])
  expect(server.log()).not.toMatch(/warn|error/i)
})
