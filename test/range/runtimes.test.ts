// The app on Bun and on Deno, each built with its own preset. Both come from their makers' npm packages.
import { afterAll, beforeAll, describe, expect, inject, it } from 'vitest'
import { piniaTests } from '../e2e/server/pinia-suite.ts'
import { visitorTests } from '../e2e/server/visitors-suite.ts'
import { contextTests } from '../e2e/suites/context.ts'
import { isolationTests, requestEndTests } from '../e2e/suites/isolation.ts'
import { useServer } from '../e2e/suites/target.ts'
import { nuxt } from '../support/nuxt.ts'
import { makeTempDir, removeDir } from '../support/package.ts'
import { run, serve } from '../support/processes.ts'
import { installApp } from './install-app.ts'

const target = inject('target')
const root = await makeTempDir()
const entry = `${root}/.output/default/server/index.mjs`
beforeAll(() => installApp(root, target))
afterAll(() => removeDir(root))

const env = { NODE_ENV: 'production', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' }

it('logs nothing of the build\'s checks when Deno runs the build', async () => {
  const args = ['run', '--allow-all', `${root}/node_modules/nuxt/bin/nuxt.mjs`, 'build']
  const log = await run(`${root}/node_modules/.bin/deno`, args, { cwd: root, env })
  expect(log).not.toMatch(/fails on purpose|web_worker|\[nuxt-cache-store\]/)
})

describe.each([
  ['bun', 'bun', ['run', '--no-install', entry]],
  ['deno', 'deno-server', ['run', '--allow-net=127.0.0.1', '--allow-read', '--allow-env', '--allow-sys', entry]],
])('on %s', (runtime, preset, args) => {
  const server = useServer(async () => {
    await nuxt(root, ['build'], { NITRO_PRESET: preset })
    return serve(`${root}/node_modules/.bin/${runtime}`, () => args, { cwd: `${root}/.output/default`, env })
  })

  isolationTests(server)
  requestEndTests(server)
  contextTests(server, { asyncContext: target.asyncContext })
  piniaTests(server, 100)
  // On these runtimes, Nitro 2 does not say when a visitor leaves.
  if (target.packages.nitro) visitorTests(server)

  it('has an AsyncLocalStorage', () => {
    expect(server().log()).not.toContain('no-async-context')
  })
})
