// Changes each internal of Vue and Pinia that the module reads, in a copy that itself still works, and runs the
// build's checks on it. suites/changed-server.ts does the same for Nuxt and Nitro.
import { readFile } from 'node:fs/promises'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { checkLibraries, findPackage } from '../../src/build/check-libraries.ts'
import { WORKING_VERSIONS } from '../../src/runtime/compatibility/check.ts'
import { copyLibraries, rename, replace } from '../support/library-copy.ts'
import type { Change, CopiedLibrary } from '../support/library-copy.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { appFiles, removeDir, writeFiles } from '../support/package.ts'
import { projectRoot, run } from '../support/processes.ts'

const copy = await copyLibraries()
afterAll(() => removeDir(copy.root))

const [vue, pinia, colada] = await Promise.all(['vue', 'pinia', '@pinia/colada'].map(async name => (await findPackage(name, [copy.root]))!))
const versions = { 'Vue': vue.version, 'Pinia': pinia.version, 'Pinia Colada': colada.version }

function check(packages = [vue], settings = {}) {
  return checkLibraries(`${projectRoot}/src/runtime`, packages, { ssr: true, dev: false, isolatePinia: true, ...settings })
}

async function change(library: CopiedLibrary, ...changes: Change[]) {
  onTestFinished(await copy.change(library, ...changes))
}

const ourModule = `${projectRoot}/src/module`
const writeApp = (config: object) => writeFiles(copy.root, { ...appFiles, 'nuxt.config.ts': `export default ${JSON.stringify(config)}` })

/** An app that uses only public API. It shows that a change has left the library itself working. */
const PLAIN_APP = `
  import { computed, createSSRApp, h, nextTick, ref, watch } from 'vue'
  import { renderToString } from 'vue/server-renderer'
  const count = ref(1)
  const doubled = computed(() => count.value * 2)
  const seen = []
  for (const source of [count, doubled]) watch(source, value => seen.push(value))
  count.value++
  await nextTick()
  process.stdout.write(await renderToString(createSSRApp({ setup: () => () => h('p', seen.join()) })))`

const PLAIN_STORE = `
  import { createPinia, defineStore } from 'pinia'
  const store = defineStore('plain', { state: () => ({ count: 1 }), actions: { add() { this.count++ } } })(createPinia())
  store.add()
  process.stdout.write(String(store.$state.count))`

const runInCopy = (script: string) => run(process.execPath, ['--input-type=module', '-e', script], { cwd: copy.root })

async function expectRefusal(checking: Promise<unknown>, library: CopiedLibrary, internal: string) {
  const { message } = await checking.then(warnings => ({ message: `It was not refused. ${warnings}` }), error => error)
  const [, named, changes] = /^\[nuxt-cache-store\] unsupported-\w+: (.+?) has changed (.+\(affects .+\))\. Fix: .+ works\./.exec(message) ?? [message, message]
  expect(named).toBe(`${library} ${versions[library]}`)
  expect(changes.replace(/\(affects .+?\)(?:;|$)/g, '')).toContain(internal)
  return message
}

/** Each is the name that the refusal must give, and the change. */
const renamed = (...paths: string[]) => paths.map(path => [path, rename(path.split('.').at(-1)!)] as [string, Change])

it.each([{ dev: false }, { dev: true }])('passes the libraries as they are: %j', async (settings) => {
  expect(await check([vue, pinia, colada], settings)).toEqual([])
})

describe('a changed Vue', () => {
  it.each([
    ...renamed('link.sub', 'link.nextDep', 'link.prevSub', 'dep.subs', 'dep.activeLink', 'ref.dep', 'effect.deps', 'effect.fn', 'watcher.scheduler'),
    ['computed.fn', replace(/computed\.fn\(computed\._value\)/, '(0, computed.fn)(computed._value)')],
    ...renamed('link.prevDep'),
    ['link.version', replace(/(?<=\.)version\b|\bversion(?=: )/, 'revision')],
    ...renamed('scope.effects', 'scope.scopes', 'scope.cleanups'),
    ...renamed('__v_isRef', '__v_isReactive', '__v_isReadonly', '__v_isShallow', '__v_raw', '__v_skip'),
    ...renamed('__VUE_INSTANCE_SETTERS__', '__VUE_SSR_SETTERS__', 'ssrUtils', 'ssrUtils.setCurrentRenderingInstance', 'app._context'),
    ...renamed('instance.scope', 'instance.subTree', 'instance.isDeactivated', 'instance.isMounted', 'instance.root', 'instance.sp'),
    ...renamed('vnode.el', 'vnode.shapeFlag', '__isKeepAlive'),
    ...renamed('doWatch', 'flushJobs'),
    ['dep.computed', replace(/(?<=\b(?:dep|this)\.)computed\b/, 'owner')],
    ['instance.effect', code => code.replace(/\binstance\.effect\b/g, 'instance.renderEffect').replace('{ effect, job }', '{ renderEffect: effect, job }')],
    ['watcher.scheduler', replace(/scheduler \? \(\) => scheduler\(job, false\)/, 'scheduler ? (_unused) => scheduler(job, false)')],
    ['nextTick()', replace(/currentFlushPromise \|\| resolvedPromise/, 'currentFlushPromise || Promise.resolve()')],
    ['the scope that is current in a template', replace(
      /const prev = setCurrentRenderingInstance\(instance\);/,
      '$& instance.scope.on(); queueMicrotask(() => instance.scope.off());',
    )],
    ['Suspense.hydrate', replace(/(?<=vnode\.type\.)hydrate\b|\bhydrate(?=: hydrate(?:Suspense|Teleport))/, 'adopt')],
    ['vnode.shapeFlag', replace(/(?<=[sS]hapeFlag & \(?|isSuspense\(type\) \? )128\b/, '8192')],
    ['the renderer\'s p', replace(/\bp(?=: patch\b)/, 'patchVNode')],
    ['the comments around a fragment', code => code
      .replace(/<!--([[\]])-->/g, '<!--$1f-->')
      .replace(/(?<=(?:data|open|close) ={1,3} |createComment\()["`]([[\]])["`]/g, '"$1f"')],
    ['the comments around a teleport', replace(/teleport (start|end)/, 'portal $1')],
  ] as [string, Change][])('is refused by name: %s', async (internal, apply) => {
    await change('Vue', apply)
    expect(await runInCopy(PLAIN_APP)).toBe('<p>2,4</p>')
    await expectRefusal(check(), 'Vue', internal)
  })

  const forDevtools = ['_value', '_rawValue', '_object', '_key'].map(rename)

  it('gets a warning in development, if only DevTools reads what has changed', async () => {
    for (const apply of forDevtools) {
      const undo = await copy.change('Vue', apply)
      expect(await check([vue], { dev: true }).finally(undo)).toEqual([expect.stringMatching(/Vue 3\S+ has changed .*only the values that DevTools shows/)])
    }
  })

  it('passes, and the module works, if nothing in production reads what has changed', async () => {
    await change('Vue', rename('nextSub'), rename('flags'), ...forDevtools)
    expect(await check()).toEqual([])
    const files = ['vue-internals', 'limits', 'late-hydration'].map(name => `test/unit/${name}.test.ts`)
    const args = ['run', '--root', projectRoot, '--config', 'test/support/copied-vue.config.ts', ...files]
    expect(await run(`${projectRoot}/node_modules/.bin/vitest`, args, { env: { COPIED_VUE: copy.root } })).toMatch(/Test Files +3 passed/)
  })

  it('passes for an app without a server, if only a server reads what has changed', async () => {
    await change('Vue', rename('__VUE_SSR_SETTERS__'), rename('flushJobs'))
    expect(await check([vue], { ssr: false })).toEqual([])
  })

  it('gets a warning, and no refusal, if it needs more of a browser than the build has', async () => {
    await change('Vue', replace(/const hydrateNode = \(node, .*\{/, '$& node.getRootNode();'))
    expect(await check()).toEqual([expect.stringMatching(/unchecked-libraries: The checks of vue 3.*getRootNode/)])
  })

  it('stops the build if it cannot be loaded', async () => {
    await change('Vue', code => `${code}\nthrow new Error('Broken')`)
    await expect(check()).rejects.toThrow(/unchecked-libraries: The checks of vue 3.*Broken.*Fix: /)
  })

  it('stops the build of an app with ssr: false, but not nuxt prepare', async () => {
    await change('Vue', rename('sub'))
    await writeApp({ ssr: false, modules: [ourModule] })
    await expect(nuxt(copy.root, ['build'])).rejects.toThrow(`unsupported-vue: Vue ${vue.version} has changed`)
    expect(await nuxt(copy.root, ['prepare'])).not.toContain('unsupported-vue')
  })
})

describe('a changed Pinia', () => {
  it.each([
    ...renamed('store._p', 'pinia._s', 'pinia._e', 'app.$pinia'),
    ['useStore.$id', replace(/useStore\.\$id/, 'useStore.id')],
    ['$subscribe', replace(/scope\.run\((\(\) => watch\(\(\) => pinia\.state\.value\[\$id\])/, 'effectScope().run($1')],
    ['plugins', replace(/scope\.run\((\(\) => extender\()/, 'effectScope().run($1')],
    ['$state', replace(/Object\.defineProperty\(store, "\$state", \{/, '$& configurable: false,')],
  ] as [string, Change][])('is refused by name, with isolatePinia off too: %s', async (internal, apply) => {
    await change('Pinia', apply)
    expect(await runInCopy(PLAIN_STORE)).toBe('2')
    expect(await expectRefusal(check([vue, pinia], { isolatePinia: false }), 'Pinia', internal)).not.toContain('isolatePinia')
  })

  it.each([
    ['Pinia', 'pinia._a', rename('_a')],
    ['Pinia', 'the `this` of actions', replace(/this && this\.\$id === \$id \? this : store/, 'this')],
    ['Pinia', 'the `this` of actions and getters', replace(/\.call\(store, store\)/, '(store)')],
    ['Pinia', 'the arguments of useStore()', replace(/function useStore\(pinia, hot\) \{/, '$& pinia = activePinia ?? pinia;')],
    ['Pinia Colada', 'useQueryCache', replace(/\buseQueryCache\b/, 'useQueries')],
  ] as [CopiedLibrary, string, Change][])('is refused with the option that does without it: %s, %s', async (library, internal, apply) => {
    await change(library, apply)
    expect(await runInCopy(PLAIN_STORE)).toBe('2')
    expect(await expectRefusal(check([vue, pinia, colada]), library, internal)).toContain('set cacheStore: { isolatePinia: false }')
    expect(await check([vue, pinia, colada], { isolatePinia: false })).toEqual([])
  })

  it('stops the build of an app that has @pinia/nuxt', async () => {
    await change('Pinia', rename('_e'))
    await writeApp({ modules: [ourModule, '@pinia/nuxt'] })
    await expect(nuxt(copy.root, ['build'])).rejects.toThrow(`unsupported-pinia: Pinia ${pinia.version} has changed pinia._e`)
  })
})

it('serves an app that auto-imports a defineStore of its own, and never calls that', async () => {
  await writeApp({ modules: [ourModule, '@pinia/nuxt'] })
  await writeFiles(copy.root, {
    'app/app.vue': '<template><main>Served</main></template>',
    'app/composables/define-store.ts': 'export function defineStore() { throw new Error("Use defineFeature()") }',
  })
  await nuxt(copy.root, ['build'])
  const server = await serveBuild(`${copy.root}/.output`)
  onTestFinished(server.stop)
  expect(await (await fetch(server.url)).text()).toContain('<main>Served</main>')
})

it('names the locked version of each library as one that works', async () => {
  const { packages } = JSON.parse(await readFile(`${projectRoot}/package-lock.json`, 'utf8'))
  const locked = ['vue', 'nuxt', 'nitropack', 'pinia', '@pinia/colada', '@pinia/nuxt'].map(name => packages[`node_modules/${name}`].version)
  expect(Object.values(WORKING_VERSIONS).map(named => named.split(' ')[0])).toEqual(locked)
})
