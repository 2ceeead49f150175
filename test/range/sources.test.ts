import { cp, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, inject } from 'vitest'
import { sourceTests } from '../e2e/suites/sources.ts'
import { useServer } from '../e2e/suites/target.ts'
import { useBrowser } from '../support/browser.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { makeTempDir, npmInstall, removeDir, writeFiles } from '../support/package.ts'
import { projectRoot } from '../support/processes.ts'
import { sharedTarball } from '../support/tarball.ts'

const { packages } = inject('target')
const root = await makeTempDir()
afterAll(() => removeDir(root))

const server = useServer(async () => {
  await cp(join(projectRoot, 'test/fixtures/sources'), root, { recursive: true })
  const dependencies = { ...packages, 'nuxt-cache-store': `file:${await sharedTarball()}` }
  await writeFiles(root, {
    // vue-router names another major of Pinia Colada as an optional peer.
    'package.json': JSON.stringify({ private: true, type: 'module', dependencies, overrides: { '@pinia/colada': packages['@pinia/colada'] } }),
    'nuxt.config.ts': (await readFile(join(root, 'nuxt.config.ts'), 'utf8')).replace('../../../src/module', 'nuxt-cache-store'),
  })
  await npmInstall(root, [])
  await nuxt(root, ['build'])
  return serveBuild(`${root}/.output`)
})

sourceTests(server, useBrowser())
