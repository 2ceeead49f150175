import { readFile } from 'node:fs/promises'
import { afterAll, beforeAll, describe, expect, inject, it } from 'vitest'
import { piniaTests } from '../e2e/server/pinia-suite.ts'
import { visitorTests } from '../e2e/server/visitors-suite.ts'
import { changedServerTests, changesOfNitro3 } from '../e2e/suites/changed-server.ts'
import { contextTests } from '../e2e/suites/context.ts'
import { dataTests } from '../e2e/suites/data.ts'
import { errorTests } from '../e2e/suites/errors.ts'
import { liveHydrationTests } from '../e2e/suites/hydration.ts'
import { isolationTests, requestEndTests } from '../e2e/suites/isolation.ts'
import { useServer } from '../e2e/suites/target.ts'
import { useBrowser } from '../support/browser.ts'
import { nuxt, serveBuild, serveDev } from '../support/nuxt.ts'
import { makeTempDir, removeDir } from '../support/package.ts'
import { installApp } from './install-app.ts'

const target = inject('target')
const open = useBrowser()
const root = await makeTempDir()
const output = `${root}/.output/default`
beforeAll(() => installApp(root, target))
afterAll(() => removeDir(root))

describe('in production', () => {
  let buildLog: string
  const server = useServer(async () => {
    buildLog = await nuxt(root, ['build'])
    return serveBuild(output)
  })

  it('is built by the bundler of the target', () => {
    expect(buildLog.toLowerCase()).toContain(target.config?.builder ?? 'vite')
  })

  it('is served by the Nitro of the target', async () => {
    const { versions } = JSON.parse(await readFile(`${output}/nitro.json`, 'utf8'))
    expect(versions.nitro).toMatch(target.packages.nitro ? /^3\./ : /^2\./)
  })

  it('hydrates with the Vue of the target', async () => {
    const { page } = await open(`${server().url}/plain`)
    expect(await page.evaluate('useNuxtApp().vueApp.version')).toMatch(target.vue ?? /^3\./)
  })

  isolationTests(server)
  requestEndTests(server)
  contextTests(server, { users: 100, asyncContext: target.asyncContext })
  errorTests(server, open, { hasStatus: !/^\d/.test(target.packages.nuxt) })
  piniaTests(server)
  visitorTests(server)
  liveHydrationTests(server, open)
  dataTests(server, open)
  if (target.packages.nitro) changedServerTests(() => output, changesOfNitro3)
})

describe('in development', () => {
  const server = useServer(() => serveDev(root))
  isolationTests(server, 50)
  contextTests(server, { users: 20, asyncContext: target.asyncContext })
  piniaTests(server, 50)
})
