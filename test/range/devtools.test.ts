import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, inject, it } from 'vitest'
import { devtoolsTabTests } from '../e2e/suites/devtools-tab.ts'
import { useServer } from '../e2e/suites/target.ts'
import { serveWithDevtools } from '../support/nuxt-devtools.ts'
import type { DevtoolsMajor } from '../support/nuxt-devtools.ts'
import { makeTempDir, npmInstall, removeDir, writeFiles } from '../support/package.ts'
import { projectRoot } from '../support/processes.ts'
import { sharedTarball } from '../support/tarball.ts'

const { packages, config = {} } = inject('target')
const devtoolsVersion = packages['@nuxt/devtools']!
const root = await makeTempDir()

beforeAll(async () => {
  // Without the plugin that stands in for Vue DevTools.
  await cp(join(projectRoot, 'test/fixtures/devtools'), root, { recursive: true, filter: path => !/\/(?:plugins|\.nuxt|node_modules)$/.test(path) })
  await writeFiles(root, {
    'package.json': JSON.stringify({ private: true, type: 'module', dependencies: { ...packages, 'nuxt-cache-store': `file:${await sharedTarball()}` } }),
    'nuxt.config.ts': `export default ${JSON.stringify({
      modules: ['nuxt-cache-store', '@pinia/nuxt'],
      devtools: { enabled: true, disableAuthorization: true },
      compatibilityDate: '2026-12-01',
      ...config,
    })}`,
  })
  // The optional peers of DevTools 4 ask for two majors of Vite.
  await npmInstall(root, ['--legacy-peer-deps'])
})
afterAll(() => removeDir(root))

const server = useServer(() => serveWithDevtools(root))

it('runs the DevTools and the Nitro of the target', () => {
  expect(server().log()).toContain(`(v${devtoolsVersion})`)
  expect(server().log()).toContain(packages.nitro ? 'Nitro 3.' : 'Nitro 2.')
})

devtoolsTabTests(() => server().url + (config.app?.baseURL ?? ''), Number.parseInt(devtoolsVersion) as DevtoolsMajor)
