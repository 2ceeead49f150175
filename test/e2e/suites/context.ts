import { expect, it } from 'vitest'
import { getAs, inParallel } from '../../support/fixture.ts'

// The ways of test/fixtures/app/app/utils/context-ways.ts.

/** Those that call Nuxt's composables where it has a context only with `asyncContext`. */
export const lateWays = ['loader', 'loader-after-timer', 'entry-function', 'action', 'helper', 'pinia-plugin']

/** Those that name their app or their load from a queue that requests share. */
export const queuedWays = ['batch', 'signal', 'action', 'composables', 'store', 'handle'].map(way => `queued-${way}`)

const otherWays = ['pinia-setup', 'with-context', 'own-vue-app', 'nested-page', 'island']

export function askInContext(url: string, way: string, users: number, query = '') {
  const ask = (user: string) => getAs(user, `${url}/context/${way}?as=${user}${query}`)
  return inParallel(users, Math.min(50, users / 2), index => ask(`user-${index}`))
}

/** The different answers on a page. */
export const answersOf = ({ main = '' }) => [...new Set(main.split(/[;,]/).filter(Boolean))]

export function contextTests(server: () => { url: string }, { users = 40, asyncContext = false } = {}) {
  async function expectOnlyOwn(way: string, mayRefuse: boolean) {
    const pages = await askInContext(server().url, way, users)
    expect(pages.filter(page => page.foreign).length).toBe(0)
    pages.forEach((page, index) => {
      const answers = answersOf(page).map(answer => mayRefuse && answer === 'refused' ? `user-${index}` : answer)
      expect([page.status, ...new Set(answers)]).toEqual([200, `user-${index}`])
    })
  }

  const outcome = asyncContext ? 'their own Nuxt context' : 'their own Nuxt context or Nuxt\'s error'
  it.each(lateWays)(`gives overlapping users ${outcome} after an await: %s`, way => expectOnlyOwn(way, !asyncContext))

  it.each([...queuedWays, ...otherWays])('answers each overlapping user for themselves: %s', async (way) => {
    await expectOnlyOwn(way, false)
  })

  it('gives each overlapping user their own error page', async () => {
    const pages = await askInContext(server().url, 'helper', users, '&fail=1')
    pages.forEach(({ status, foreign, html }, index) => {
      expect([status, foreign, html.includes(`Gone for user-${index}`)]).toEqual([410, 0, true])
    })
  })

  it('puts no user in a cached page that is rendered among theirs', async () => {
    expect(await countUsersInCachedPages(server().url, users)).toBe(0)
  })
}

/** How many of the pages that a guest gets from the cache hold a user. */
export async function countUsersInCachedPages(url: string, users: number) {
  const getAsGuest = (index: number) => getAs('guest', `${url}/context/cached/${index}`)
  await Promise.all([askInContext(url, 'helper', users), inParallel(users / 2, 5, getAsGuest)])
  const pages = await inParallel(users / 2, 5, getAsGuest)
  expect(pages.filter(page => page.status !== 200 || !page.main)).toEqual([])
  return pages.filter(page => page.foreign).length
}
