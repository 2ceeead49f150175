// The manual's shop: its writes, its lists and their recipes, in Chromium.
import { beforeEach, describe, expect, it } from 'vitest'
import { dropExpected, recordText, slowNetwork } from './slow-page.ts'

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

    it('writes: a delete is undone at once on a slow link', async () => {
      const { page, click, shows } = await open('/item', 'Product 1')
      const network = await slowNetwork(page)
      await click('Delete')
      await click('Undo')
      await shows('Product 1 0 likes Rename Delete Saving')
      for (const _write of [1, 2]) await (await network.next()).continue()
      await expect.poll(() => page.getByText('Saving').count()).toBe(0)
      expect((await shopRequests()).slice(2)).toEqual(['DELETE /api/products/1', 'PUT /api/products/1'])
      await shows('Product 1 0 likes')
    })

    it('writes: a form shows a 422 beside its field, and keeps what was typed', async () => {
      const { page, click, type, shows, problems } = await open('/edit', 'Product 4')
      await type('ab')
      await click('Save')
      await shows('Product 4 At least three letters')
      expect(await page.inputValue('input')).toBe('ab')
      await type('abc')
      await click('Save')
      await shows('abc Save')
      dropExpected(problems, /422/)
    })

    it('lists: twenty rows are edited with one request', async () => {
      const { page, click, apiRequests } = await open('/shop', '100 found')
      const network = await slowNetwork(page)
      await click('Like all')
      await expect.poll(() => page.getByText('1 likes').count()).toBe(20)
      await (await network.next()).continue()
      await page.waitForFunction('!useItemStore().isSaving()')
      expect([await page.getByText('1 likes').count(), apiRequests()]).toEqual([20, 1])
    })

    it('infinite scroll: Try again loads a first page that has failed', async () => {
      const { page, click, shows, problems } = await open('/counters', 'likes: 0')
      await page.route('**/api/products**', route => route.fulfill({ status: 400 }), { times: 1 })
      await page.evaluate('void useNuxtApp().$router.push("/endless")')
      await click('Try again')
      await shows('Product 20')
      dropExpected(problems, /400/)
    })

    it('prefetching: a hover starts the one request of the detail page', async () => {
      const { page, shows, apiRequests } = await open('/featured', 'Our pick')
      await Promise.all([page.waitForResponse('**/api/products/77'), page.getByRole('link').hover()])
      await page.getByRole('link').click()
      await shows('Product 77')
      expect(apiRequests()).toBe(1)
    })

    it('a socket: its message wins over the page that is in flight', async () => {
      const { page, shows } = await open('/counters', 'likes: 0')
      const socket = Promise.withResolvers()
      await page.routeWebSocket('**/product-changes', socket.resolve)
      await page.reload()
      await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
      const network = await slowNetwork(page)
      await page.evaluate('void useNuxtApp().$router.push("/live")')
      const route = await socket.promise
      route.send(JSON.stringify({ type: 'changed', item: { id: 2, name: 'Teapot', likes: 0 } }))
      await page.waitForFunction('useItemStore().has(2)')
      await (await network.next()).continue()
      await shows('Product 3')
      expect((await page.locator('#__nuxt li a').allInnerTexts()).slice(0, 3)).toEqual(['Product 1', 'Teapot', 'Product 3'])
    })

    it('a 401: a page that is opened by its URL leads to the sign-in page', async () => {
      await open('/shop', 'Please sign in again', { user: 'expired' })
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
      // The first page is fetched again, in case its cursor is an offset, and brings a row in place of the deleted one.
      for (const rows of [41, 61, 81, 100]) {
        await click('More')
        await rowCount(page).toBe(rows)
      }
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
      const { click, page, apiRequests } = await open('/mailboxes', 'work 1,work 2 Sign out')
      await click('Sign out')
      await expect.poll(() => page.locator('#__nuxt li').allInnerTexts()).toEqual([expect.stringContaining('home 1,home 2')])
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
