import { expect, it } from 'vitest'
import type { useBrowser } from '../../support/browser.ts'

type Open = ReturnType<typeof useBrowser>

export const navigate = (page, path: string) => page.evaluate(path => void window.useNuxtApp().$router.push(path), path)

/** Each also fails on a hydration mismatch. They need no server beyond static files. */
export function hydrationTests(server: () => { url: string }, open: Open) {
  it('brings every kind of id back, as data', async () => {
    const { page, text, problems } = await open(`${server().url}/ids`)
    await text('main').toBe('11 true true')
    expect(await page.evaluate(() => [window.injected, document.getElementById('__NUXT_DATA__')!.textContent!.includes('kept')])).toEqual([undefined, false])
    // Development hints at 7 beside '7'.
    expect(problems.splice(0).filter(problem => !problem.includes('id-type'))).toEqual([])
  })

  it('matches a count above the list that makes the entries', async () => {
    expect(await (await fetch(`${server().url}/count`)).text()).toContain('<p id="above">0</p>')
    await (await open(`${server().url}/count`)).text('#above').toBe('3')
  })

  it('matches a list whose entries were made in useAsyncData', async () => {
    await (await open(`${server().url}/listed`)).text('main').toBe('item 3,item 1,item 2')
  })

  it('keeps entry state and family state until remove', async () => {
    const { page, text } = await open(`${server().url}/state`)
    const sent = await page.textContent('#eager')
    expect(await page.textContent('#__NUXT_DATA__')).toContain(sent)
    await text('#draft').toBe('from the server')
    await page.click('#remove')
    await page.click('#discard')
    await text('#eager').not.toBe(sent)
    await text('#draft').toBe('')
  })

  it('keeps the ids and state of a family with hydrate: false out of the page', async () => {
    const html = await (await fetch(`${server().url}/state`)).text()
    expect(html).toContain('<p id="pin">10</p>')
    expect(html).not.toContain('secret')
  })

  it('keeps entry state for a component that hydrates after the store was cleared', async () => {
    const { page, text } = await open(`${server().url}/state`)
    const sent = await page.textContent('#lazy')
    await page.click('#hide')
    expect(await page.getAttribute('#lazy', 'data-mounted')).toBe('false')
    await page.click('#wake')
    await page.waitForSelector('#lazy[data-mounted=true]')
    await text('#lazy').toBe(sent)
  })

  it('hydrates loaded data with no request', async () => {
    const { page, requests } = await open(`${server().url}/remote/a`)
    expect(await page.locator('.title').allTextContents()).toEqual(Array.from({ length: 20 }).fill('Title a'))
    expect(requests.filter(url => new URL(url).pathname.startsWith('/api/'))).toEqual([])
  })

  it('works with ssr: false, and adds nothing to a page that uses no store', async () => {
    await (await open(`${server().url}/spa`)).text('main').toBe('item 1')
    expect(await (await fetch(`${server().url}/plain`)).text()).not.toContain('cacheStores')
  })
}

/** For targets with a server. */
export function liveHydrationTests(server: () => { url: string }, open: Open) {
  hydrationTests(server, open)

  it.each(['/cached', '/island'])('hydrates %s', async (path) => {
    await (await open(server().url + path)).text('main').toMatch(/ 0 item |^0 island$/)
  })

  it('leaves nothing of the earlier user after clearCacheStores, and shows the next', async () => {
    const { page, text } = await open(`${server().url}/logout`, { user: 'user-1' })
    const users = (name: string) => Array.from({ length: 5 }).fill(name).join()
    const payload = () =>
      page.evaluate(() =>
        JSON.stringify(window.useNuxtApp().payload, (_key, value) =>
          value instanceof Map ? [...value] : value?.__v_isRef ? value.value : value,
        ),
      )
    await text('main p').toBe(users('user-1'))
    expect(await payload()).toContain('draft/unread')
    await page.click('main button')
    await text('main p').toBe(users('user-2'))
    expect(await payload()).not.toMatch(/user-1|unread/)
  })
}
