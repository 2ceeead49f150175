import { expect, it } from 'vitest'
import type { useBrowser } from '../../support/browser.ts'
import { getAs, getStats, inParallel } from '../../support/fixture.ts'
import { navigate } from './hydration.ts'

const apiCalls = (requests: string[]) => requests.filter(url => url.includes('/api/')).map(url => new URL(url).pathname)

export const rowsOf = (user: string) =>
  Array.from({ length: 40 }, (_, index) =>
    index === 12 ? '404' : `posts/${index + 1} ${user} by authors/${(index + 1) % 7} ${user}`,
  ).join('')

/** For targets with one process, whose counts the tests can see. */
export function dataTests(server: () => { url: string, log: () => string }, open: ReturnType<typeof useBrowser>) {
  it('makes two requests for each of 200 overlapping users of a page with 40 rows, and shares none', async () => {
    const pages = await inParallel(200, 200, index => getAs(`user-${index}`, `${server().url}/posts`))
    const { fetches } = await getStats(server().url)
    pages.forEach((page, index) => {
      expect(page.foreign).toBe(0)
      expect(page.main).toBe(rowsOf(`user-${index}`))
      expect(fetches[`posts for user-${index}`]).toBe(1)
      expect(fetches[`authors for user-${index}`]).toBe(1)
    })
  })

  it('makes no request while that page hydrates, and two on a navigation to it', async () => {
    const { page, text, requests } = await open(`${server().url}/posts`)
    await text('main').toBe(rowsOf('guest'))
    await navigate(page, '/plain')
    await text('main').toBe('Remote')
    expect(apiCalls(requests)).toEqual([])
    await navigate(page, '/posts')
    await text('main').toBe(rowsOf('guest'))
    expect(apiCalls(requests)).toEqual(['/api/table/posts', '/api/table/authors'])
  })

  it('opens a detail page from the list with no request', async () => {
    const { page, text, requests } = await open(`${server().url}/posts`)
    await navigate(page, '/posts/8')
    await text('main').toBe('posts/8 guest by authors/1 guest')
    expect(apiCalls(requests)).toEqual([])
  })

  it('waits for an entry\'s dependents when a helper loads it after an await', async () => {
    expect((await getAs('user-1', `${server().url}/posts/late`)).main).toBe('authors/1 user-1')
    expect(server().log()).not.toContain('setInterval')
  })

  it('shows Nuxt\'s error page for a missing id, on the server and after a link', async () => {
    expect((await getAs('user-1', `${server().url}/posts/13`)).status).toBe(404)
    const { page, problems } = await open(`${server().url}/plain`)
    await navigate(page, '/posts/13')
    await expect.poll(() => page.textContent('body'), { timeout: 20_000 }).toMatch(/^404/)
    expect(problems.splice(0).filter(problem => !problem.includes('not-in-batch'))).toEqual([])
  })

  it('gives an error the fields of useFetch\'s, on both sides', async () => {
    const { page, text, problems } = await open(`${server().url}/refused`)
    await text('main').toBe('403 Members only free')
    await navigate(page, '/plain')
    await text('main').toBe('Remote')
    await navigate(page, '/refused')
    await text('main').toBe('403 Members only free')
    expect(problems.splice(0)).toEqual([expect.stringContaining('403')])
  })
}
