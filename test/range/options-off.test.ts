// With isolateNuxt and isolatePinia off, Nuxt and Pinia are as they are without the module, and entries stay apart.
import { afterAll, beforeAll, expect, inject, it } from 'vitest'
import { askAsManyUsers } from '../e2e/server/pinia-suite.ts'
import { askInContext, countUsersInCachedPages, lateWays } from '../e2e/suites/context.ts'
import { useServer } from '../e2e/suites/target.ts'
import { getAs } from '../support/fixture.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { makeTempDir, removeDir } from '../support/package.ts'
import { installApp } from './install-app.ts'

const root = await makeTempDir()
beforeAll(() => installApp(root, inject('target')))
afterAll(() => removeDir(root))

const server = useServer(async () => {
  await nuxt(root, ['build'])
  return serveBuild(`${root}/.output/default`)
})

function expectLeaks(way: string, pages: { foreign: number }[]) {
  const leaks = pages.filter(page => page.foreign).length
  console.log(`${way}: ${leaks} of ${pages.length} pages hold another user's value.`)
  expect(leaks).toBeGreaterThan(0)
}

it.each([...lateWays, 'pinia-setup'])('lets Nuxt answer for another request: %s', async (way) => {
  expectLeaks(way, await askInContext(server().url, way, 200))
})

it('lets Nuxt put a user in a cached page', async () => {
  expect(await countUsersInCachedPages(server().url, 200)).toBeGreaterThan(0)
})

it('lets Pinia answer for another request', async () => {
  expectLeaks('Pinia', await askAsManyUsers(server().url, 'helper'))
})

it('still keeps the watchers of a family inert', async () => {
  expect((await getAs('user-1', `${server().url}/careless/family-watcher`)).main).toBe('never ran;'.repeat(3))
})

it('still keeps entries apart', async () => {
  const pages = await askInContext(server().url, 'queued-store', 200)
  expect(pages.filter(page => page.foreign || page.status !== 200).length).toBe(0)
})
