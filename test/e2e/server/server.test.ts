import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { nuxt, serveBuild, serveDev } from '../../support/nuxt.ts'
import { copyApp } from '../../support/scratch-app.ts'
import { useServer } from '../suites/target.ts'
import { askAsManyUsers, borrowedWays, lateWays, piniaTests } from './pinia-suite.ts'
import { visitorTests } from './visitors-suite.ts'

const app = await copyApp('test/fixtures/server')
afterAll(app.remove)

describe('in production', () => {
  const server = useServer(async () => {
    await nuxt(app.root, ['build'])
    return serveBuild(`${app.root}/.output`)
  })
  piniaTests(server)
  visitorTests(server)

  it('refuses a page that another request renders from a queue', async () => {
    const own = await serveBuild(`${app.root}/.output`)
    onTestFinished(own.stop)
    const queued = fetch(`${own.url}/visit/live-entries?queued`)
    await expect.poll(async () => (await fetch(`${own.url}/render-queued`)).json()).toBe(1)
    expect((await queued).status).toBe(500)
    await expect.poll(own.log).toContain('foreign-render')
  })

  describe('with Pinia left to itself', () => {
    const control = useServer(() => serveBuild(`${app.root}/.output`, { PINIA_ALONE: '1' }))
    const leaks = async (way: string) => (await askAsManyUsers(control().url, way)).filter(page => page.foreign).length

    it.each([...lateWays, 'watcher'])('leaks under the same load: %s', async (way) => {
      expect(await leaks(way)).toBeGreaterThan(0)
    })

    it.each(borrowedWays)('is right already: %s', async (way) => {
      expect(await leaks(way)).toBe(0)
    })
  })
})

describe('in development', () => {
  const server = useServer(() => serveDev(app.root))
  piniaTests(server, 50)
})
