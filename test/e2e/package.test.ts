// The README's app, outside the checkout and without Pinia, as a new user installs it.
import { existsSync } from 'node:fs'
import { readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { examplesOf, filesOf, notRun } from '../support/examples.ts'
import { nuxt, serveBuild, serveDev } from '../support/nuxt.ts'
import { appFiles, makeTempDir, npmInstall, removeDir, sameVersion, writeFiles } from '../support/package.ts'
import { projectRoot, run } from '../support/processes.ts'
import type { RunningServer } from '../support/processes.ts'
import { complaintsIn } from '../support/scratch-app.ts'
import { sharedTarball } from '../support/tarball.ts'
import { expectAuthorsToReturn, expectReadmePage, withSecondPage } from './suites/readme.ts'

const open = useBrowser()
const readme = examplesOf('README.md')

/** Clears, through an explicit import, the entry that an auto-imported definition made. Two copies of the runtime would keep it. */
const oneCopyPlugin = `
import { clearCacheStores as importedClear } from 'nuxt-cache-store/core'

export default defineNuxtPlugin(() => {
  if (!useRoute().query.probe) return { provide: { title: '' } }
  const likes = useLikesStore()
  likes.get(2)
  const before = likes.has(2)
  importedClear()
  const title = [importedClear === clearCacheStores, before, likes.has(2)].join()
  useHead({ title })
  return { provide: { title } }
})
`
const ONE_COPY = 'true,true,false'

let dir: string
let app: string
let tarball: string

beforeAll(async () => {
  dir = await makeTempDir()
  app = join(dir, 'app')
  tarball = await sharedTarball()
  await writeFiles(app, { ...appFiles, ...withSecondPage(filesOf(readme)), 'app/plugins/one-copy.ts': oneCopyPlugin })
  await npmInstall(app, [tarball, ...await Promise.all(['nuxt', 'typescript', 'vue-tsc'].map(sameVersion))])
})
afterAll(() => removeDir(dir))

async function expectOneCopy(server: RunningServer) {
  const url = `${server.url}/?probe=1`
  expect(await (await fetch(url)).text()).toContain(`<title>${ONE_COPY}</title>`)
  const { page } = await open(url)
  expect(await page.evaluate('useNuxtApp().$title')).toBe(ONE_COPY)
}

describe('the tarball', () => {
  const bin = (name: string) => join(projectRoot, 'node_modules/.bin', name)

  it('passes publint', async () => {
    expect(await run(bin('publint'), ['run', tarball, '--strict'])).toContain('All good')
  })

  it('has types that resolve for every entry point', async () => {
    expect(await run(bin('attw'), [tarball, '--profile', 'esm-only'])).toContain('nuxt-cache-store/testing')
  })

  it('gives /core and /testing to plain Node, with one runtime between them', async () => {
    const script = `
      import { defineCacheStore } from 'nuxt-cache-store/core'
      import { createTestingRegistry } from 'nuxt-cache-store/testing'
      const useLabel = defineCacheStore(id => ({ text: 'real ' + id }))
      console.log(useLabel().get(1).text)
      createTestingRegistry().stub(useLabel, id => ({ text: 'stub ' + id }))
      console.log(useLabel().get(1).text)`
    expect(await run(process.execPath, ['--input-type=module', '-e', script], { cwd: app })).toBe('real 1\nstub 1\n')
  })
})

describe('a build with the tarball', () => {
  let buildLog: string
  let server: RunningServer
  beforeAll(async () => {
    buildLog = await nuxt(app, ['build'])
    server = await serveBuild(join(app, '.output'))
  })
  afterAll(() => server?.stop())

  it('renders and hydrates the README\'s page', async () => {
    await expectReadmePage(server, open)
    expect(notRun(readme, buildLog + server.log())).toEqual([])
  })

  it('edits the README\'s authors, leaves and returns', () => expectAuthorsToReturn(server, open))

  it('has one runtime, however it is imported', () => expectOneCopy(server))

  it('neither installs nor ships Pinia', async () => {
    expect(existsSync(join(app, 'node_modules/pinia'))).toBe(false)
    const files = (await readdir(join(app, '.output'), { recursive: true })).filter(file => /\.m?js$/.test(file))
    const code = (await Promise.all(files.map(file => readFile(join(app, '.output', file), 'utf8')))).join('\n')
    expect(code.includes('not-in-batch')).toBe(true)
    // The server's rule for queued watchers asks whether the app has a Pinia.
    expect(code.match(/\$onAction|\$pinia|\$dispose/g)).toEqual(['$pinia'])
  })
})

describe('nuxt typecheck with the tarball', () => {
  it('passes', () => nuxt(app, ['typecheck']))

  it('fails for an id of the wrong type', async () => {
    await writeFiles(app, { 'app/wrong.ts': 'export const likes = () => useLikesStore().get(\'1\')\n' })
    onTestFinished(() => rm(join(app, 'app/wrong.ts')))
    await expect(nuxt(app, ['typecheck'])).rejects.toThrow(/wrong\.ts.*TS2345.*MaybeRefOrGetter<number>/)
  })
})

describe('nuxt dev with the tarball', () => {
  it('serves the page with one runtime and no warning', async () => {
    const server = await serveDev(app)
    onTestFinished(server.stop)
    await expectReadmePage(server, open)
    await expectAuthorsToReturn(server, open)
    await expectOneCopy(server)
    expect(complaintsIn(server.log(), /warn|error|new dependencies/i)).toEqual([])
  })
})
