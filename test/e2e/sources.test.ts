import { afterAll } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { copyApp } from '../support/scratch-app.ts'
import { sourceTests } from './suites/sources.ts'
import { useServer } from './suites/target.ts'

const app = await copyApp('test/fixtures/sources')
afterAll(app.remove)

const server = useServer(async () => {
  await nuxt(app.root, ['build'])
  return serveBuild(`${app.root}/.output`)
})

sourceTests(server, useBrowser())
