import { expect, it } from 'vitest'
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

  it.each([
    ['', 'success;Title siblings'],
    ['?loadFirst=1', 'Title siblingssuccess;'],
  ])('matches siblings that get and load one id: /siblings%s', async (query, shown) => {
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
