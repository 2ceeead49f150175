import { readFile } from 'node:fs/promises'
import { expect, it } from 'vitest'
import { waitForHydration } from '../../support/browser.ts'
import type { useBrowser } from '../../support/browser.ts'
import { rowsOf } from './data.ts'
import { navigate } from './hydration.ts'

/** Opens pages whose HTML and payload an earlier release wrote, with today's scripts. */
export function releasedPayloadTests(version: number, server: () => { url: string }, open: ReturnType<typeof useBrowser>) {
  const fixture = (name: string) => readFile(new URL(`../../fixtures/payload-v${version}/${name}`, import.meta.url), 'utf8')

  async function openOld(path: string, name: string) {
    const opened = await open(`${server().url}/plain`)
    const [root, data] = (await fixture(`${name}.html`)).split('\n')
    const today = await (await fetch(`${server().url}/plain`)).text()
    const body = today
      .replace(/<div id="__nuxt">.*?(?=<div id="teleports">)/s, () => root!)
      .replace(/<script[^>]*id="__NUXT_DATA__".*?<\/script>/s, () => data!)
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
    // Data stores came with version 2.
    ...version > 1 ? [['/posts', 'posts', 'main', rowsOf('guest')] as const] : [],
  ])('opens %s whole, with no request', async (path, name, selector, shown) => {
    const { text, apiCalls } = await openOld(path, name)
    await text(selector).toBe(shown)
    expect(apiCalls()).toEqual([])
  })

  // Lists and ages came later within version 2.
  if (version > 1) {
    it('opens a list with its pages and its age, and goes on from its cursor', async () => {
      const { page, text, apiCalls } = await openOld('/posts/paged', 'paged')
      await text('main').toBe('2,1,4,3 of 40')
      expect(apiCalls()).toEqual([])
      await page.click('main')
      await text('main').toBe('2,1,4,3,6,5 of 40')
      expect(apiCalls()).toHaveLength(1)
    })
  }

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
