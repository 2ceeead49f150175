import { readFile } from 'node:fs/promises'
import { expect, it } from 'vitest'
import { waitForHydration } from '../../support/browser.ts'
import type { useBrowser } from '../../support/browser.ts'
import { getAs } from '../../support/fixture.ts'
import { navigate } from './hydration.ts'

type Open = ReturnType<typeof useBrowser>

/** The routes that a target must prerender for these tests. */
export const prerenderedRoutes = ['/remote/counted-static', '/remote/a']

/** Each also fails on a hydration mismatch. */
export function endingTests(server: () => { url: string }, open: Open) {
  it('never shows a prerendered route\'s data after clearCacheStores', async () => {
    const { page, text, requests } = await open(`${server().url}/wakes?id=other`)
    await navigate(page, '/remote/counted-static')
    await text('main').toMatch(/^Answer 1/)
    expect(requests.filter(url => url.includes('/api/remote/counted-static'))).toEqual([])
    await navigate(page, '/wakes?id=other')
    await page.click('#clear')
    await page.route('**/api/remote/counted-static', route => route.fulfill({ json: { title: 'Fresh' } }))
    await navigate(page, '/remote/counted-static')
    await text('main').toMatch(/^Fresh/)
  })

  it.each([
    ['the stores were cleared', 'counted-wakes', '#clear', 'Answer 1', 'Answer 2'],
    ['its failed load was mended', 'down-once', '#load', 'Failed', 'Title down-once'],
  ])('wakes a component after %s, and then shows the present', async (_change, id, button, sent, present) => {
    const { page, text } = await open(`${server().url}/wakes?id=${id}`)
    await page.click(button)
    await text(`#${id}`).toBe(sent)
    await page.click(`#${id}`)
    await text(`#${id}`).toBe(present)
    expect(await page.getAttribute(`#${id}`, 'class')).toBe('success')
  })

  it.each([['', 'success;Title siblings'], ['?loadFirst=1', 'Title siblingssuccess;']])('matches siblings that get and load one id: /siblings%s', async (query, shown) => {
    const { text, requests } = await open(`${server().url}/siblings${query}`)
    await text('main').toBe(shown)
    expect(requests.filter(url => url.includes('/api/'))).toEqual([])
  })

  it.each(['transition', 'client-only'])('keeps entry state when its only user is swapped: %s', async (kind) => {
    const { page, text } = await open(`${server().url}/swap?kind=${kind}`)
    await page.click('button')
    await page.waitForSelector('.second')
    const value = await page.textContent('#swapped')
    expect(await page.textContent('#__NUXT_DATA__')).toContain(value)
    await text('#swapped').toBe(value)
  })

  it('lets useFetch fetch a store\'s source again on a return to its page', async () => {
    const { page, text, requests } = await open(`${server().url}/members`)
    await navigate(page, '/plain')
    await text('main').toBe('Remote')
    await navigate(page, '/members')
    await text('main').toBe('Name 1')
    expect(requests.filter(url => url.includes('/api/people'))).toHaveLength(1)
  })

  it.each(['island', 'no-scripts'])('renders state that cannot be serialised where none is sent: %s', async (where) => {
    expect(await getAs('user-1', `${server().url}/unsendable-${where}`)).toMatchObject({ status: 200, main: 'unsendable' })
  })
}

/** Opens pages whose HTML and payload a release with format version 1 wrote, with today's scripts. */
export function version1Tests(server: () => { url: string }, open: Open) {
  const fixture = (name: string) => readFile(new URL(`../../fixtures/payload-v1/${name}`, import.meta.url), 'utf8')

  async function openOld(path: string, name: string) {
    const opened = await open(`${server().url}/plain`)
    const [root, data] = (await fixture(`${name}.html`)).split('\n')
    const today = await (await fetch(`${server().url}/plain`)).text()
    const body = today.replace(/<div id="__nuxt">.*?(?=<div id="teleports">)/s, () => root!).replace(/<script[^>]*id="__NUXT_DATA__".*?<\/script>/s, () => data!)
    await opened.page.route(server().url + path, route => route.fulfill({ contentType: 'text/html', body }))
    // On a link, Nuxt itself ignores the file of another build.
    const extracted = (await fixture('prerendered._payload.json')).replace(/"[\da-f-]{36}"/, /buildId:("[^"]+")/.exec(today)![1]!)
    await opened.page.route('**/remote/a/_payload.json*', route => route.fulfill({ contentType: 'application/json', body: extracted }))
    await opened.page.goto(server().url + path)
    await waitForHydration(opened.page)
    return { ...opened, data: data!, apiCalls: () => opened.requests.filter(url => url.includes('/api/')) }
  }

  it.each([
    ['/remote/b', 'live', 'main', 'Title b'.repeat(20)],
    ['/remote/a', 'prerendered', 'main', 'Title a'.repeat(20)],
    ['/flaky', 'flaky', 'p', '409 error The data could not be loaded.'],
    ['/count', 'count', '#above', '3'],
    ['/ids', 'ids', 'main', '11 true true'],
    ['/state', 'state', '#draft', 'from the server'],
  ])('opens %s whole, with no request', async (path, name, selector, shown) => {
    const { text, apiCalls } = await openOld(path, name)
    await text(selector).toBe(shown)
    expect(apiCalls()).toEqual([])
  })

  it('keeps entry state for a component that hydrates late', async () => {
    const { page, data } = await openOld('/state', 'state')
    await page.click('#wake')
    await page.waitForSelector('#lazy[data-mounted=true]')
    expect(data).toContain(await page.textContent('#lazy'))
  })

  it('takes the data of a link from its _payload.json', async () => {
    const { page, text, apiCalls, requests } = await openOld('/count', 'count')
    await navigate(page, '/remote/a')
    await text('main').toBe('Title a'.repeat(20))
    expect(requests.join()).toContain('/remote/a/_payload.json')
    expect(apiCalls()).toEqual([])
  })
}
