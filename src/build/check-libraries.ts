// Runs the checks of runtime/compatibility on the app's Vue and Pinia. That covers a static site and an app with
// `ssr: false`, and costs the browser nothing.
import { existsSync, readFileSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { addPlugin, addTemplate, getNitroVersion, hasNuxtModule, useLogger } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import type { Diagnostic } from 'nostics'
import { dirname, join } from 'pathe'
import { readPackageJSON, resolvePackageJSON } from 'pkg-types'
import { build } from 'rolldown'
import { diagnostics, explain, stopBuild } from './diagnostics'

export interface InstalledPackage {
  name: string
  version: string
  /** The path of its package.json. */
  manifest: string
}

export interface CheckSettings {
  ssr: boolean
  dev: boolean
  isolatePinia: boolean
}

/** As in runtime/compatibility/at-build.ts. */
interface Verdict {
  refusal?: { message: string, code: string }
  warning?: string
  unchecked?: string
}

const ENTRY = '\0checks'
const EMPTY = '\0empty'

/** The checks take a few milliseconds. This only ends one that a changed library has sent into a loop. */
const TIME_LIMIT = 60_000

/** The first copy of a package that one of the folders can import. */
export async function findPackage(name: string, folders: string[]): Promise<InstalledPackage | undefined> {
  // With no cache, so that a dev server which starts again finds what was installed meanwhile.
  const from = folders.map(folder => join(folder, 'index.js'))
  const manifest = await resolvePackageJSON(name, { from, cache: false }).catch(() => undefined)
  if (manifest) return { name, version: (await readPackageJSON(manifest)).version!, manifest }
}

function entryCode(runtimeDir: string, packages: InstalledPackage[], settings: CheckSettings): string {
  const others = packages.filter(({ name }) => name !== 'vue')
  const libraries = others.map(({ name, version }, index) =>
    `${JSON.stringify(name)}: { version: ${JSON.stringify(version)}, exports: library${index} }`)
  return [
    `import { checkAtBuild } from ${JSON.stringify(`${runtimeDir}/compatibility/at-build`)}`,
    ...others.map(({ name }, index) => `import * as library${index} from ${JSON.stringify(name)}`),
    `checkAtBuild(${JSON.stringify(settings)}, { ${libraries.join(', ')} }).then(reportVerdict)`,
  ].join('\n')
}

/** One script, with the same builds of the packages that the browser gets. */
async function bundle(runtimeDir: string, packages: InstalledPackage[], settings: CheckSettings): Promise<string> {
  const { output: [{ code }] } = await build({
    input: ENTRY,
    platform: 'browser',
    tsconfig: false,
    logLevel: 'silent',
    write: false,
    // An export that is gone then fails the check that needs it, which names it.
    shimMissingExports: true,
    transform: {
      define: {
        'process.env.NODE_ENV': JSON.stringify(settings.dev ? 'development' : 'production'),
        'import.meta.client': 'false',
        '__VUE_OPTIONS_API__': 'true',
        '__VUE_PROD_DEVTOOLS__': 'false',
        '__VUE_PROD_HYDRATION_MISMATCH_DETAILS__': 'false',
      },
    },
    output: { format: 'iife' },
    plugins: [{
      name: 'nuxt-cache-store:checks',
      resolveId(source) {
        if (source === ENTRY) return ENTRY
        // Pinia calls it only in a browser.
        if (source === '@vue/devtools-api') return EMPTY
        const owner = packages.find(({ name }) => source === name || source.startsWith(`${name}/`))
        return owner && this.resolve(source, owner.manifest)
      },
      load: id => id === ENTRY ? entryCode(runtimeDir, packages, settings) : id === EMPTY ? 'export {}' : undefined,
    }],
  })
  return code
}

/** In a worker, so that this copy of Vue shares no globals with one that the build loads, and its logs stay unseen. */
async function runChecks(code: string): Promise<Verdict> {
  const prelude = `
    const reportVerdict = verdict => require('node:worker_threads').parentPort.postMessage(verdict)
    // Deno ignores the options stdout and stderr.
    for (const method of ['log', 'info', 'warn', 'error']) console[method] = () => {}
    process.on('unhandledRejection', () => {});`
  const worker = new Worker(prelude + code, { eval: true, execArgv: [], stdout: true, stderr: true })
  let timer: NodeJS.Timeout | undefined
  try {
    return await new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error('A check never ended'))
      timer = setTimeout(giveUp, TIME_LIMIT)
      worker.once('message', resolve).once('error', reject).once('exit', giveUp)
    })
  }
  finally {
    clearTimeout(timer)
    await worker.terminate()
  }
}

/** Throws if one of the packages has changed an internal that the app relies on. Returns warnings. */
export async function checkLibraries(
  runtimeDir: string,
  packages: InstalledPackage[],
  settings: CheckSettings,
): Promise<string[]> {
  const libraries = packages.map(({ name, version }) => `${name} ${version}`).join(', ')
  const couldNotRun = (reason: string): Diagnostic => diagnostics['unchecked-libraries']({ libraries, reason })
  const { refusal, warning, unchecked } = await bundle(runtimeDir, packages, settings)
    .then(runChecks)
    .catch(error => stopBuild(couldNotRun(String(error))))
  if (refusal) throw Object.assign(new Error(refusal.message), { code: refusal.code })
  return [warning, unchecked && explain(couldNotRun(unchecked))].filter(message => message !== undefined)
}

/** A module that another one installs is known only by its own name, and that of @pinia/nuxt is `pinia`. */
const hasPiniaModule = (nuxt: Nuxt): boolean => ['@pinia/nuxt', 'pinia'].some(name => hasNuxtModule(name, nuxt))

/** Whether a layer has asked for a package. One that is only within reach may be another project's, of any version. */
function isListed(nuxt: Nuxt, name: string): boolean {
  return nuxt.options._layers.some(({ cwd }) => {
    const manifest = join(cwd, 'package.json')
    const { dependencies, devDependencies } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : {}
    return name in { ...dependencies, ...devDependencies }
  })
}

function findInApp({ options }: Nuxt, name: string): Promise<InstalledPackage | undefined> {
  return findPackage(name, [options.rootDir, options.appDir, ...options.modulesDir])
}

/** The Nitro that Nuxt builds with. Its `meta.version` can lag behind its package.json. */
async function findNitro(nuxt: Nuxt): Promise<InstalledPackage | undefined> {
  if (getNitroVersion(nuxt) === 3) return findInApp(nuxt, 'nitro')
  const { appDir } = nuxt.options
  const server = await findPackage('@nuxt/nitro-server', [appDir])
  return findPackage('nitropack', [server ? dirname(server.manifest) : appDir])
}

/** For the refusals of a running server, which cannot find these out. */
export async function versionsForServer(nuxt: Nuxt): Promise<{ nitro?: string, piniaModule?: string }> {
  return { nitro: (await findNitro(nuxt))?.version, piniaModule: (await findInApp(nuxt, '@pinia/nuxt'))?.version }
}

/** Checks the `defineStore` that @pinia/nuxt auto-imports. `#imports` may have one of the app's own in its place. */
function addPiniaModuleCheck(nuxt: Nuxt, runtimeDir: string): void {
  let imports: { name: string, from: string }[] = []
  nuxt.hook('imports:extend', all => void (imports = all))
  nuxt.hook('modules:done', () => {
    if (!hasPiniaModule(nuxt)) return
    addPlugin(`${runtimeDir}/compatibility/pinia-plugin.server`)
    addTemplate({
      filename: 'cache-store-pinia.mjs',
      getContents() {
        const found = imports.find(({ name, from }) => name === 'defineStore' && from.includes('@pinia/nuxt'))
        return found ? `export { defineStore } from ${JSON.stringify(found.from)}` : 'export let defineStore'
      },
    })
  })
}

/** Checks before each build and each start of the dev server. `nuxt prepare` runs on install, and must not fail. */
export function addLibraryChecks(nuxt: Nuxt, runtimeDir: string, isolatePinia: boolean): void {
  if (nuxt.options._prepare) return
  if (isolatePinia) addPiniaModuleCheck(nuxt, runtimeDir)

  nuxt.hook('build:before', async () => {
    const { ssr, dev } = nuxt.options
    const names = ['vue']
    if (hasPiniaModule(nuxt) || isListed(nuxt, 'pinia')) names.push('pinia')
    if (isListed(nuxt, '@pinia/colada')) names.push('@pinia/colada')
    const packages = (await Promise.all(names.map(name => findInApp(nuxt, name)))).filter(found => !!found)
    const warnings = await checkLibraries(runtimeDir, packages, { ssr, dev, isolatePinia })
    for (const warning of warnings) useLogger().warn(warning)
  })
}
