// The manual's posts, replies and wiki, against real routes and a real socket, in Chromium.
import { beforeEach, describe, expect, it } from 'vitest'
import { dropExpected, recordText } from './slow-page.ts'

/** `open` loads a page, and checks that it has a text on both sides. */
export function blogTests(server: () => { url: string }, open) {
  describe('one store for posts whose rows are summaries', () => {
    beforeEach(() => fetch(`${server().url}/api/posts`, { method: 'DELETE' }))

    async function openBlog(path, text) {
      const opened = await open(path, text)
      const { page } = opened
      const requests = []
      page.on('request', request => request.url().includes('/api/') && requests.push(`${request.method()} ${new URL(request.url()).pathname}`))
      await page.locator('[data-live=true]').waitFor()
      const settled = () => page.waitForFunction('!cacheStoreWrites().length && usePostStore().ids().every(id => usePostStore().get(id).status !== "pending")')
      return { ...opened, requests, settled, follow: name => page.getByRole('link', { name }).first().click() }
    }

    it('fetches a body once, and keeps it when the lists reload', async () => {
      const { page, shows, follow, requests } = await openBlog('/posts', 'The first (0) The second (0) The third (0) The first (0) The second (0)')
      for (const name of ['first', 'second', 'first']) {
        await follow(name)
        await shows(`Body of the ${name}`)
      }
      await page.evaluate('usePostList().invalidate()')
      await shows('Body of the first')
      expect(requests.filter(request => /posts\/\w+$/.test(request))).toEqual(['GET /api/posts/first', 'GET /api/posts/second'])
    })

    it('counts a like once that is echoed and then answered in part, for both visitors', async () => {
      const other = await openBlog('/posts', 'The first (0)')
      const { page, click, shows, settled } = await openBlog('/posts/first', 'The first Body of the first 0 likes')
      const likes = await recordText(page, 'article button')
      await click('likes')
      await settled()
      await shows('The first (1) The second (0) The third (0) The first (1) The second (0) The first Body of the first 1 likes')
      await other.shows('The first (1)')
      expect(await likes()).toEqual(['0 likes', '1 likes'])
    })

    it('follows a changed slug in both lists and on the page, and a waiting like gets the new one', async () => {
      const { page, click, shows, settled, requests } = await openBlog('/posts/first', 'Body of the first')
      const bodies = await recordText(page, 'article p')
      await page.evaluate('document.querySelectorAll("article > button")[1].click(); document.querySelector("article > button").click()')
      await settled()
      await shows('New title (1) The second (0) The third (0) New title (1) The second (0) New title Body of the first 1 likes')
      expect([await bodies(), await page.getByRole('link').first().getAttribute('href')]).toEqual([['Body of the first'], '/posts/new-title'])
      expect(requests.filter(request => !request.startsWith('GET'))).toEqual(['PATCH /api/posts/first', 'POST /api/posts/new-title/likes'])
      await click('Edit')
      await shows('Edited, as saved')
    })

    it('reloads the replies, which have no endpoint by id, after an edit with no answer', async () => {
      const { click, shows, requests } = await openBlog('/posts/second', 'Agreed Edit')
      await click('Edit')
      await shows('Edited, as saved')
      expect(requests).toEqual(['PUT /api/replies/1', 'GET /api/posts/second/replies'])
    })
  })

  it('versions: quick saves follow each other, a late message is dropped, and a conflict shows the other user\'s text', async () => {
    const { page, click, shows, problems } = await open('/wiki', 'Hello')
    await page.evaluate('for (const _ of [1, 2, 3]) document.querySelector("#__nuxt button").click()')
    await page.waitForFunction('useWikiStore().peek(1).version === 4')
    await page.evaluate('receiveWikiPage({ id: 1, text: "Late", version: 2 })')
    await shows('Hello!!!')
    const headers = { 'if-match': '"4"', 'content-type': 'application/json' }
    await fetch(`${server().url}/api/wiki/1`, { method: 'PUT', headers, body: '{"text":"Theirs"}' })
    await click('Hello')
    await shows('Theirs Somebody else has changed this')
    dropExpected(problems, /412/)
  })
}
