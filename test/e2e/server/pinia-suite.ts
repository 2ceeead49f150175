import { expect, it } from 'vitest'
import { getAs, inParallel } from '../../support/fixture.ts'

/** The ways of test/fixtures/server in which Pinia alone gives another request's store. */
export const lateWays = ['helper', 'imported', 'active-pinia', 'colada', 'action', 'family-action', 'entry-computed', 'entry-function']

/** Those in which Pinia alone is right, and the async context is another request's. */
export const borrowedWays = ['queued-option-action', 'queued-setup-action', 'queued-getter', 'queued-with-context', 'watcher-with-context']

export function askAsManyUsers(url: string, way: string, users = 200) {
  return inParallel(users, 50, index => getAs(`user-${index}`, `${url}/pinia/${way}`))
}

export function piniaTests(server: () => { url: string }, users = 200) {
  it.each([...lateWays, ...borrowedWays])(`gives each of ${users} overlapping users their own Pinia: %s`, async (way) => {
    const pages = await askAsManyUsers(server().url, way, users)
    expect(pages.filter(page => page.foreign).length).toBe(0)
    expect(pages.map(page => page.main ?? page.html)).toEqual(pages.map((_page, index) => `user-${index};`.repeat(3)))
  })

  it('gives a queued watcher its own Pinia while its request is alone', async () => {
    expect((await getAs('user-1', `${server().url}/pinia/watcher`)).main).toBe('user-1;'.repeat(3))
  })

  it('refuses a cache store to a queued watcher', async () => {
    const pages = await askAsManyUsers(server().url, 'watcher-of-entry', users)
    expect(pages.filter(page => page.foreign).length).toBe(0)
    expect(pages.map(page => page.main).join()).toContain('server-watcher')
  })

  it('refuses Pinia to a queued watcher while requests overlap', async () => {
    const pages = await askAsManyUsers(server().url, 'watcher', users)
    expect(pages.filter(page => page.foreign).length).toBe(0)
    expect(pages.map(page => page.main).join()).toContain('pinia-in-watcher')
  })
}
