import { cp, rename } from 'node:fs/promises'
import { join } from 'node:path'
import { npmInstall, writeFiles } from '../support/package.ts'
import { projectRoot, run } from '../support/processes.ts'
import { sharedTarball } from '../support/tarball.ts'
import type { AppTarget } from './app-targets.ts'

const VUE_PACKAGES = ['vue', ...['shared', 'compiler-core', 'compiler-dom', 'compiler-sfc', 'compiler-ssr', 'server-renderer'].map(name => `@vue/${name}`)]

async function copyFixture(name: string, root: string) {
  await cp(join(projectRoot, 'test/fixtures', name), root, { recursive: true, filter: path => !/\/(?:\.nuxt|\.output|node_modules)$/.test(path) })
  await rename(join(root, 'nuxt.config.ts'), join(root, `${name}-fixture.ts`))
}

/** Makes one app of the fixtures `app` and `server` in `root`, and installs the packed module and the target's packages. */
export async function installApp(root: string, target: AppTarget) {
  const { packages, vue, pinned, pnpm, asyncContext = false, nitroViteEnvironment, config = {} } = target
  await copyFixture('app', root)
  await copyFixture('server', root)
  const dependencies = { ...packages, ...vue && { vue }, 'nuxt-cache-store': `file:${await sharedTarball()}` }
  const overrides = {
    ...pinned,
    ...vue && Object.fromEntries(VUE_PACKAGES.map(name => [name, vue])),
    // vue-router names another major of it as an optional peer.
    '@pinia/colada': packages['@pinia/colada'],
  }

  await writeFiles(root, {
    'package.json': JSON.stringify({ private: true, type: 'module', dependencies, overrides, pnpm: { overrides } }),
    'nuxt.config.ts': `
      import app from './app-fixture.ts'
      import server from './server-fixture.ts'

      export default defineNuxtConfig({
        ...app,
        modules: ['nuxt-cache-store', '@pinia/nuxt'],
        // Off by default from compatibilityVersion 5 on.
        experimental: { ...app.experimental, nitroAutoImports: true, ...${JSON.stringify({ asyncContext, nitroViteEnvironment })} },
        routeRules: { ...app.routeRules, ...server.routeRules },
        ...${JSON.stringify(config)},
      })`,
  })
  if (pnpm) await run('npx', ['--yes', 'pnpm@10', 'install', '--prefer-offline'], { cwd: root })
  else await npmInstall(root, [])
}
