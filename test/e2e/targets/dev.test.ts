import { expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { fixtureRoot, getAs } from '../../support/fixture.ts'
import { serveDev } from '../../support/nuxt.ts'
import { contextTests } from '../suites/context.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const server = useServer(() => serveDev(fixtureRoot, { TARGET: 'dev' }))

liveHydrationTests(server, useBrowser())
isolationTests(server, 100)

it('has had nothing to warn of so far', () => {
  expect(server().log().match(/\[(?:nuxt-cache-store\] (?!id-type)|Vue warn\]).*/g)).toBeNull()
})

requestEndTests(server)
contextTests(server, { users: 10 })

it('warns of a source at module level, with the store and the fix', async () => {
  for (const user of ['user-1', 'user-2']) await getAs(user, `${server().url}/mistake`)
  await expect.poll(server().log).toMatch(/shared-source in store "app\/pages\/mistake\.vue#useShared".*Fix: Keep the source in a Pinia store/)
})

it('says to await load when it renders an entry that is still loading', async () => {
  await getAs('user-1', `${server().url}/unawaited`)
  await expect.poll(server().log).toMatch(/still-loading in store "app\/cache-stores\/things\.ts#useRemote".*await store\.load\(id\)/)
})
