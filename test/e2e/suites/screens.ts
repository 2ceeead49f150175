// The manual's board, chat and cached page, and writes to an API of other habits, in Chromium on a slow link.
import { describe, expect, it } from 'vitest'
import { readPage } from '../../support/examples.ts'
import { dropExpected, slowNetwork } from './slow-page.ts'

/** `open` loads a page, and checks that it has a text on both sides. */
export function screenTests(server: () => { url: string }, open) {
  it.each(['kanban', 'chat'])('the %s recipe has at most 20 lines of store code', (name) => {
    const [, code] = /```ts\n\/\/ app\/cache-stores\/.*\n([\s\S]*?)```/.exec(readPage(`docs/recipes/${name}.md`))
    expect(code.split('\n').filter(Boolean).length).toBeLessThanOrEqual(20)
  })

  it('the board: two cards move at once, one is refused, and no column loads', async () => {
    const { page, shows, apiRequests, problems } = await open('/board', 'todo Plan Build Test Ship doing done')
    const network = await slowNetwork(page, 'tasks')
    await page.getByText('Ship').dragTo(page.getByText('doing'))
    await page.getByText('Plan').dragTo(page.getByText('Ship'))
    await shows('todo Build Test doing Plan Ship done')
    await (await network.next()).fulfill({ status: 403 })
    await shows('todo Build Test Ship doing Plan Not moved done')
    await Promise.all([page.waitForEvent('requestfinished'), (await network.next()).continue()])
    expect(apiRequests()).toBe(2)
    await expect.poll(async () => (await fetch(`${server().url}/api/tasks?column=doing`)).json()).toMatchObject([{ title: 'Plan' }])
    dropExpected(problems, /403/)
  })

  describe('the chat', () => {
    it('opens at a message, keeps its place while older ones load, and reloads four pages', async () => {
      const { page, click, apiRequests } = await open('/chat/301', 'Older Message 301')
      expect(apiRequests()).toBe(0)
      const network = await slowNetwork(page, 'messages')
      for (let first = 301; first > 181; first -= 20) {
        await click('Older')
        await page.locator('ul').evaluate(box => box.scrollTop = 30)
        const row = page.getByText(`Message ${first + 3}`)
        const { y } = await row.boundingBox()
        await (await network.next()).continue()
        await page.getByText(`Message ${first - 20}`).waitFor({ state: 'attached' })
        expect((await row.boundingBox()).y).toBeCloseTo(y, -0.5)
      }
      await page.unroute('**/api/messages**')
      await page.evaluate('invalidateCacheStores()')
      const texts = await page.locator('li').allInnerTexts()
      expect([texts.length, texts[0], apiRequests()]).toEqual([80, 'Message 181', 10])
    })

    it('shows a message once for its sender and at the end for another visitor, and not after a gap', async () => {
      const [reader, behind, sender] = [await open('/chat/495', 'Message 500'), await open('/chat/1', 'Message 20'), await open('/chat/495', 'Message 500')]
      await expect.poll(async () => (await fetch(`${server().url}/api/chat-peers`)).json()).toBe(3)
      await sender.type('Good morning')
      await sender.page.keyboard.press('Enter')
      await sender.page.waitForFunction('!cacheStoreWrites().length')
      for (const { shows } of [reader, sender]) await shows('Message 500 Good morning')
      expect(await Promise.all([reader, sender, behind].map(({ page }) => page.getByText('Good morning').count()))).toEqual([1, 1, 0])
    })

    it.each([
      ['its button', ({ click }) => click('Send again')],
      ['the browser being back online', ({ page }) => page.evaluate('dispatchEvent(new Event("online"))')],
    ])('marks a message that fails, which is sent again by %s', async (text, sendAgain) => {
      const opened = await open('/chat/495', 'Message 500')
      const { page, type, shows, problems } = opened
      const network = await slowNetwork(page, 'messages')
      await type(text)
      await page.keyboard.press('Enter')
      await shows(text)
      const row = await page.locator('li').last().elementHandle()
      await (await network.next()).abort()
      await shows(`${text} (not sent)`)
      await page.unroute('**/api/messages**')
      await Promise.allSettled(network.held.map(route => route.continue()))
      await Promise.all([page.waitForResponse(response => response.request().method() === 'POST'), sendAgain(opened)])
      await page.waitForFunction('!cacheStoreWrites().length')
      expect([await row.evaluate(element => element.isConnected && element.textContent.trim()), await page.getByText(text).count()]).toEqual([text, 1])
      dropExpected(problems, /ERR_FAILED/)
    })
  })

  it('a cached page shows two visitors each their own record', async () => {
    for (const user of ['ada', 'alan']) {
      const { shows, apiRequests } = await open('/welcome', 'Welcome', { user })
      await shows(`Welcome ${user}`)
      expect(apiRequests()).toBe(1)
    }
    const response = await fetch(`${server().url}/welcome`, { headers: { cookie: 'user=ada' } })
    expect([response.headers.get('cache-control'), /<h1>(.*?)<\/h1>/.exec(await response.text())[1]]).toEqual([expect.stringContaining('600'), 'Welcome '])
  })

  describe('an article', () => {
    it('keeps an edit that is answered with 202 and no body, and loads again', async () => {
      const { page, click, shows } = await open('/articles/second', 'Second: Old')
      const network = await slowNetwork(page, 'articles')
      await click('Write')
      await (await network.next()).continue()
      const reload = await network.next()
      await shows('Second: New ')
      await reload.continue()
      await page.unroute('**/api/articles**')
      await shows('Second: New, as saved')
    })

    it('is one record in two lists when its slug changes, and a waiting edit gets the new slug', async () => {
      const { page, click, shows } = await open('/articles/first', 'First: Old first,second first,second')
      const network = await slowNetwork(page, 'articles?slug')
      await click('Retitle')
      await click('Write')
      await (await network.next()).continue()
      await shows('Renamed: New renamed,second renamed,second')
      expect((await network.next()).request().url()).toMatch(/slug=renamed$/)
    })

    it('has the status of an error that ky or Axios throws, on both sides', async () => {
      const { page, click } = await open('/articles/second', 'error 404')
      await click('error 404')
      expect(await page.getByRole('button').last().textContent()).toBe('error 404')
    })
  })
}
