import { cp, readFile } from 'node:fs/promises'
import { afterAll, expect, it } from 'vitest'
import { useBrowser } from '../../support/browser.ts'
import { fixtureRoot } from '../../support/fixture.ts'
import { nuxt, serveBuild } from '../../support/nuxt.ts'
import { makeTempDir, npmInstall, packTarball, removeDir, sameVersion, writeFiles } from '../../support/package.ts'
import { liveHydrationTests } from '../suites/hydration.ts'
import { isolationTests, requestEndTests } from '../suites/isolation.ts'
import { useServer } from '../suites/target.ts'

const dir = await makeTempDir()
const root = `${dir}/app`
afterAll(() => removeDir(dir))

const server = useServer(async () => {
  const tarball = await packTarball(dir)
  await cp(fixtureRoot, root, { recursive: true, filter: path => !/\/(?:\.nuxt|\.output|node_modules)$/.test(path) })
  await writeFiles(root, { 'package.json': '{ "private": true, "type": "module" }' })
  await npmInstall(root, ['nuxt@3.21.9', await sameVersion('pinia'), await sameVersion('@pinia/nuxt'), tarball])
  await nuxt(root, ['build'], { TARGET_MODULE: 'nuxt-cache-store' })
  return serveBuild(`${root}/.output/default`)
})

it('runs on Nuxt 3.21', async () => {
  expect(JSON.parse(await readFile(`${root}/.output/default/nitro.json`, 'utf8')).framework.version).toMatch(/^3\.21\./)
})

isolationTests(server)
requestEndTests(server)
liveHydrationTests(server, useBrowser())
