import { expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { buildFixture, getAs } from '../../support/fixture.ts'
import { serve } from '../../support/processes.ts'
import { hydrationTests, navigate } from '../suites/hydration.ts'
import { useServer } from '../suites/target.ts'

const users = Array.from({ length: 40 }, (_, index) => `user-${index}`)
const routes = ['/ids', '/count', '/listed', '/state', '/remote/a', '/spa', '/plain', '/island', ...users.map(user => `/isolation/${user}`)]

// The build loads a store with a ten-minute gcTime. A timer would keep it from ending within this hook's limit.
const server = useServer(async () => {
  const output = await buildFixture('generate', { nitro: { prerender: { routes, crawlLinks: false, concurrency: 20 } } }, 'generate')
  return serve(process.execPath, () => ['test/support/static-server.ts', `${output}/public`])
})
const open = useBrowser()

hydrationTests(server, open)

it('keeps pages that were prerendered at the same time apart, their _payload.json too', async () => {
  for (const user of users) {
    const page = await getAs(user, `${server().url}/isolation/${user}`)
    const payload = await getAs(user, `${server().url}/isolation/${user}/_payload.json`)
    expect([page.foreign, payload.foreign, page.main!.replace(/[\s,]|guest/g, '')]).toEqual([0, 0, user.repeat(69)])
  }
})

it('has the same data after a client-side link, with no API to ask', async () => {
  const { page, text, requests } = await open(`${server().url}/plain`)
  await page.click('a')
  await text('main').toBe('Title a'.repeat(20))
  await navigate(page, '/island')
  await text('main').toBe('0 island')
  expect(requests.filter(url => url.includes('/api/'))).toEqual([])
})
