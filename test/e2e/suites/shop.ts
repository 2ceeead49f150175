// The manual's shop: its writes, its lists and their recipes, in Chromium.
import { beforeEach, describe, expect, it } from 'vitest'

/** Holds back the page's requests to the shop's API, as a slow network would. */
async function slowNetwork(page) {
  const held = []
  await page.route('**/api/products**', route => void held.push(route))
  return {
    held,
    /** The oldest request that is held, once there is one. */
    async next() {
      await expect.poll(() => held.length, { timeout: 20_000 }).toBeGreaterThan(0)
      return held.shift()
    },
  }
}

/** Notes each text that the element has from now on. Returns a function that gives them. */
async function recordText(page, selector) {
  await page.evaluate((selector) => {
    window.texts = []
    function note() {
      const text = document.querySelector(selector)?.textContent ?? 'nothing'
      if (window.texts.at(-1) !== text) window.texts.push(text)
    }
    note()
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true })
  }, selector)
  return () => page.evaluate(() => window.texts)
}

const dropExpected = (problems, pattern) => problems.push(...problems.splice(0).filter(problem => !pattern.test(problem)))
const rowCount = page => expect.poll(() => page.locator('#__nuxt li').count(), { timeout: 20_000 })

/** `open` loads a page, and checks that it has a text on both sides. It costs two renders on the server. */
export function shopTests(server: () => { url: string }, open) {
  const shopRequests = (method = 'GET') => fetch(`${server().url}/api/shop`, { method }).then(response => response.json())

  describe('the shop', () => {
    beforeEach(() => shopRequests('POST'))

    it('writes: an edit shows at once, and is taken back when it is refused', async () => {
      const { page, click, shows, problems } = await open('/item', 'Product 1 0 likes')
      const network = await slowNetwork(page)
      await click('Rename')
      await shows('Teapot 0 likes Rename Delete Saving')
      await (await network.next()).fulfill({ status: 409 })
      await shows('Product 1 0 likes Rename Delete A change was not saved')
      dropExpected(problems, /409/)
    })

    it('writes: a delete shows at once, and reaches the server', async () => {
      const { click, shows } = await open('/item', 'Product 1')
      await click('Delete')
      await shows('This product is gone')
      await expect.poll(() => shopRequests()).toContain('DELETE /api/products/1')
    })

    it('writes: ten slow likes with a failure, a reload and a logout never show a wrong count', async () => {
      const { page, click, shows, problems } = await open('/item', '0 likes')
      const network = await slowNetwork(page)
      const texts = await recordText(page, '#__nuxt button')
      for (let like = 1; like <= 10; like++) await click('likes')

      for (let like = 1; like <= 8; like++) {
        const route = await network.next()
        expect([route.request().method(), network.held]).toEqual(['POST', []])
        if (like === 5) await page.evaluate('useItemStore().get(1).refresh()')
        await (like === 3 ? route.fulfill({ status: 429 }) : route.continue())
      }
      const ninth = await network.next()
      await page.evaluate('clearCacheStores()')
      await shows('Loading')
      await ninth.fulfill({ json: { id: 1, name: 'For the earlier user', likes: 8 } })
      await page.unroute('**/api/products**')
      await Promise.allSettled(network.held.map(route => route.continue()))
      await shows('Product 1 7 likes')

      const counts = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 9].map(count => `${count} likes`)
      expect(await texts()).toEqual([...counts, 'nothing', '7 likes'])
      expect((await shopRequests()).filter(request => request.startsWith('POST'))).toHaveLength(7)
      dropExpected(problems, /429/)
    })

    it('lists: the first page costs one request on the server, and list, detail and back cost none', async () => {
      const { page, click, shows, apiRequests } = await open('/shop', '100 found Product 1')
      expect(await shopRequests()).toEqual(['GET /api/products?search', 'GET /api/products?search'])
      await page.getByRole('link', { name: 'Product 2', exact: true }).click()
      await expect.poll(() => page.locator('h1').allInnerTexts()).toEqual(['Product 2'])
      expect(apiRequests()).toBe(0)
      await click('Rename')
      await page.goBack()
      await shows('Teapot0 likes')
      expect(apiRequests()).toBe(1)
    })

    it('lists: a search keeps its rows meanwhile, and aborts what it has left', async () => {
      const { page, type, shows } = await open('/shop', '100 found')
      const network = await slowNetwork(page)
      const texts = await recordText(page, '#__nuxt li a')
      await type('9')
      const first = await network.next()
      const [failed] = await Promise.all([page.waitForEvent('requestfailed'), type('99')])
      expect(failed).toBe(first.request())
      await (await network.next()).continue()
      await shows('1 found Product 99')
      expect(await texts()).toEqual(['Product 1', 'Product 99'])
    })

    it('lists: a new row can be liked before it is saved, and is there once when its page comes', async () => {
      const { page, click, shows } = await open('/shop', '100 found')
      const network = await slowNetwork(page)
      await click('Create')
      await click('likes')
      await shows('Kettle1 likes')
      await (await network.next()).continue()
      const like = await network.next()
      expect(like.request().url()).toMatch(/products\/101$/)
      await like.continue()
      await page.unroute('**/api/products**')
      await page.getByRole('button', { name: 'Delete' }).nth(1).click()
      for (const rows of [40, 60, 80, 100]) {
        await click('More')
        await rowCount(page).toBe(rows)
      }
      await click('More')
      await expect.poll(() => page.locator('#__nuxt li').last().textContent()).toContain('Kettle')
      await rowCount(page).toBe(100)
    })

    it('infinite scroll: it loads a page each time that the end comes into view', async () => {
      const { page, shows, apiRequests } = await open('/endless', 'Product 20')
      for (const rows of [40, 60, 80, 100]) {
        await page.locator('#__nuxt p').scrollIntoViewIfNeeded()
        await rowCount(page).toBeGreaterThanOrEqual(rows)
      }
      await shows('That is all')
      expect(apiRequests()).toBe(4)
    })

    it('numbered pages: going back to a page costs no request', async () => {
      const { page, shows, apiRequests } = await open('/numbered', 'Product 20')
      await page.getByRole('link', { name: 'Page 5' }).click()
      await shows('Product 81')
      await page.goBack()
      await shows('Product 20')
      expect(apiRequests()).toBe(1)
    })

    it('a socket: it adds, changes and deletes rows', async () => {
      const { page, shows, apiRequests } = await open('/counters', 'likes: 0')
      const socket = Promise.withResolvers()
      await page.routeWebSocket('**/product-changes', socket.resolve)
      await page.goto(`${server().url}/live`)
      const route = await socket.promise
      const send = (type, id, name) => route.send(JSON.stringify({ type, item: { id, name, likes: 0 } }))
      send('created', 101, 'Kettle')
      send('deleted', 1)
      send('changed', 2, 'Teapot')
      await expect.poll(async () => (await page.locator('#__nuxt li a').allInnerTexts()).slice(0, 3)).toEqual(['Kettle', 'Teapot', 'Product 3'])
      await shows('Kettle')
      expect(apiRequests()).toBe(0)
    })

    it('a 401: it leads to the sign-in page with one request, and nothing is left', async () => {
      const { page, click, shows, apiRequests, problems } = await open('/shop', '100 found')
      await page.route('**/api/products**', route => route.fulfill({ status: 401 }))
      await click('More')
      await shows('Please sign in again')
      await expect.poll(() => page.evaluate('useItemStore().ids()')).toEqual([])
      expect(apiRequests()).toBe(1)
      dropExpected(problems, /401/)
    })

    it('a second key: one request brings the record, and a like reaches it', async () => {
      const { click, shows, page } = await open('/named/Product%2042', '0 likes')
      expect(await shopRequests()).toHaveLength(2)
      await click('likes')
      await shows('1 likes')
      expect(await page.evaluate('useItemStore().peek(42).likes')).toBe(1)
    })

    it('several accounts: signing out of one leaves the other its data', async () => {
      const { click, page, apiRequests } = await open('/mailboxes', 'work has 1 Sign out')
      await click('Sign out')
      await expect.poll(() => page.locator('#__nuxt li').allInnerTexts()).toEqual([expect.stringContaining('home has 1')])
      expect(apiRequests()).toBe(0)
    })

    it('retries: the entry gets past two failures', async () => {
      const { page, click, apiRequests, problems } = await open('/patient', 'Product 2: success')
      await page.route('**/api/products/2', route => route.fulfill({ status: 503 }), { times: 2 })
      const texts = await recordText(page, '#__nuxt button')
      await click('Product 2')
      await expect.poll(texts, { timeout: 20_000 }).toEqual(['success', 'pending', 'success'].map(status => `Product 2: ${status}`))
      expect(apiRequests()).toBe(3)
      dropExpected(problems, /503/)
    })

    it('persistence: the stored record shows while the fresh one loads', async () => {
      const { page, shows } = await open('/stored', 'Product 3: success')
      await page.goto(`${server().url}/counters`)
      await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
      const network = await slowNetwork(page)
      await page.evaluate('void useNuxtApp().$router.push("/stored")')
      await shows('Product 3: pending')
      await page.unroute('**/api/products**')
      await Promise.allSettled(network.held.map(route => route.continue()))
      await shows('Product 3: success')
    })
  })
}
