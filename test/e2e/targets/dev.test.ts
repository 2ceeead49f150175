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

it('refuses a write to a shared record, and gives each user their own value of a computed at module level', async () => {
  const ways = ['shared-record', 'computed-of-computed']
  const answers = (user: string) => Promise.all(ways.map(async way => (await getAs(user, `${server().url}/careless/${way}`)).main))
  await answers('user-1')
  expect(await answers('user-2')).toEqual(['failed:shared-record;'.repeat(3), 'user-2;'.repeat(3)])
})

it('says to await load when it renders an entry that is still loading', async () => {
  await getAs('user-1', `${server().url}/unawaited`)
  await expect.poll(server().log).toMatch(/still-loading in store "app\/cache-stores\/things\.ts#useRemote".*await store\.load\(id\)/)
})
