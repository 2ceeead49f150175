import { expect, it } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { buildFixture } from '../support/fixture.ts'
import { serveBuild } from '../support/nuxt.ts'
import { liveHydrationTests } from '../e2e/suites/hydration.ts'
import { isolationTests, loadAsManyUsers } from '../e2e/suites/isolation.ts'
import { useServer } from '../e2e/suites/target.ts'

const server = useServer(async () => serveBuild(await buildFixture('node-cluster', { nitro: { preset: 'node-cluster' } }), { NITRO_CLUSTER_WORKERS: '3' }))

it('serves whole, isolated pages from three processes that share nothing', async () => {
  const processes = new Set()
  // The workers come up one by one.
  for (let round = 0; round < 20 && processes.size < 3; round++) {
    const { pages, leaks } = await loadAsManyUsers(server().url, 100)
    expect([leaks, pages.every(page => page.status === 200)]).toEqual([0, true])
    for (const page of pages) processes.add(page.headers.get('x-process'))
  }
  expect(processes.size).toBe(3)
})

isolationTests(server)
liveHydrationTests(server, useBrowser())
