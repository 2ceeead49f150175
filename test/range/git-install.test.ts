// The README's app, outside the checkout, with the module installed from a git URL.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import { expectReadmePage } from '../e2e/suites/readme.ts'
import { useBrowser } from '../support/browser.ts'
import { examplesOf, filesOf } from '../support/examples.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { appFiles, copyWorkingTree, makeTempDir, npmInstall, removeDir, sameVersion, writeFiles } from '../support/package.ts'
import { run } from '../support/processes.ts'

const open = useBrowser()

it('builds the package, and renders the README\'s page', async () => {
  const dir = await makeTempDir()
  onTestFinished(() => removeDir(dir))
  const [repository, app] = [join(dir, 'repository'), join(dir, 'app')]
  await copyWorkingTree(repository)
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'The working tree']]) await run('git', [...identity, ...args], { cwd: repository })

  await writeFiles(app, { ...appFiles, ...filesOf(examplesOf('README.md')) })
  await npmInstall(app, [`nuxt-cache-store@git+${pathToFileURL(repository)}`, await sameVersion('nuxt')])
  const { packages } = JSON.parse(await readFile(join(app, 'package-lock.json'), 'utf8'))
  expect(packages['node_modules/nuxt-cache-store'].resolved).toMatch(/^git\+file:/)

  await nuxt(app, ['build'])
  const server = await serveBuild(join(app, '.output'))
  onTestFinished(server.stop)
  await expectReadmePage(server, open)
}, 900_000)
