import { readFile } from 'node:fs/promises'
import { afterAll, expect, it } from 'vitest'
import { getAs } from '../support/fixture.ts'
import { nuxt, serveBuild } from '../support/nuxt.ts'
import { appFiles, removeDir, writeFiles } from '../support/package.ts'
import { projectRoot, run } from '../support/processes.ts'
import { useServer } from './suites/target.ts'

const root = `${projectRoot}/.tmp/an app (${process.pid})`
afterAll(() => removeDir(root))

const store = (text: string) => `defineCacheStore(id => ({ text: '${text}' + id }))`
const found = ['App', 'Root', 'Deep', 'Js', 'Default', 'Crlf', 'Bom', 'Spaced', 'Extra', 'Layer', 'LayerRoot', 'Shared', 'SharedAtRoot']
const config = (options: string) => `export default defineNuxtConfig({
  extends: ['./base'],
  modules: ['@pinia/nuxt', ${JSON.stringify(`${projectRoot}/src/module`)}],
  cacheStore: ${options},
  compatibilityDate: '2026-12-01',
})`

let buildLog: string
const server = useServer(async () => {
  await writeFiles(root, {
    ...appFiles,
    // The app runs the module's source, which a user's app gets as declarations.
    'app/module-source.d.ts': `import ${JSON.stringify(`${projectRoot}/src/virtual.d.ts`)}`,
    'nuxt.config.ts': config('{ dirs: [\'cache-stores\', \'~~/extra\'], autoClearUnused: false }'),
    'app/cache-stores/app.ts': `export const useApp = ${store('App')}, useShared = ${store('Shared')}\nexport type Shape = { n: number }`,
    'app/cache-stores/a/b/deep.ts': `export const LIMITS = { gcTime: 1, max: 2 }\nexport const useDeep = ${store('Deep')}`,
    'app/cache-stores/plain.js': `export const useJs = ${store('Js')}`,
    'app/cache-stores/use-default.ts': `export default ${store('Default')}`,
    'app/cache-stores/crlf.ts': `// Windows\r\nexport const useCrlf = ${store('Crlf')}\r\n`,
    'app/cache-stores/bom.ts': `\uFEFFexport const useBom = ${store('Bom')}`,
    'app/cache-stores/with space/a file.ts': `export const useSpaced = ${store('Spaced')}`,
    'app/cache-stores/cart.ts': 'export const useCart = defineStoreFamily((id: number) => defineStore(`cart/${id}`, { state: () => ({ n: id }) }))',
    'app/cache-stores/twins.ts': ['Used', 'Idle']
      .map(name => `export const use${name} = defineCacheStore(() => ({ n: 1 }), { name: 'twin' })`)
      .join('\n'),
    'app/cache-stores/late.ts': 'export const useLate = defineCacheStore(() => ({ async ask() { await nextTick(); return useCookie(\'user\').value } }))',
    'app/cache-stores/remote.ts': `export const useRemote = defineDataStore(
      inBatches(async (ids: number[]) => ids.map(id => ({ id, title: 'Remote' + id }))), () => {
        onEntryMounted(() => {})
        return {}
      })`,
    'app/cache-stores/app.spec.ts': 'export const fromSpec = 1',
    'app/cache-stores/types.d.ts': 'export declare const fromDeclaration: number',
    'cache-stores/root.ts': `export const useRoot = ${store('Root')}\nexport const useSharedAtRoot = ${store('SharedAtRoot')}`,
    'extra/extra.ts': `export const useExtra = ${store('Extra')}`,
    'base/nuxt.config.ts': 'export default defineNuxtConfig({})',
    'base/app/cache-stores/layer.ts': `export const useLayer = ${store('Layer')}\nexport const useShared = ${store('lost')}\nexport const useSharedAtRoot = ${store('lost')}`,
    'base/cache-stores/root.ts': `export const useLayerRoot = ${store('LayerRoot')}`,
    'app/app.vue': `<script setup lang="ts">
const texts: string[] = [${found.map(name => `use${name}().get(1).text`)}]
useUsed().get('twin id')
useLate()
const remote = await useRemote().load(1)
const shape: Shape = useCart().get(5)
// @ts-expect-error The entry has no such member.
void useRoot().get(1).missing
</script>
<template><main>{{ texts.join() }} {{ shape.n }} {{ useApp().options().autoClearUnused }}</main><h1>{{ remote.data?.title }}</h1></template>`,
  })
  buildLog = await nuxt(root, ['build'])
  return serveBuild(`${root}/.output`)
})

it('imports every definition, the app\'s before a layer\'s, with the module after Pinia', async () => {
  const { main, html } = await getAs('user-1', server().url)
  expect(main).toBe(`${found.map(name => `${name}1`)} 5 false`)
  expect(html).toContain('"cart\\u002F5"')
  expect(html).not.toContain('cache-stores')
  expect(buildLog).not.toContain('Duplicated imports')
})

it('imports the functions of data stores', async () => {
  expect((await getAs('user-1', server().url)).html).toContain('<h1>Remote1</h1>')
})

it('warns of two definitions with one name and hydrates neither, though the page uses one', async () => {
  expect(buildLog.match(/duplicate-name in store "twin"/g)).toHaveLength(1)
  expect((await getAs('user-1', server().url)).html).not.toContain('twin')
})

it('warns once of a composable after an await', () => {
  expect(buildLog.match(/composable-after-await in store "app\/cache-stores\/late\.ts#useLate": useCookie\(\)/g)).toHaveLength(1)
})

it('types them, and ignores tests and declarations', async () => {
  await nuxt(root, ['prepare'])
  expect(await readFile(`${root}/.nuxt/types/imports.d.ts`, 'utf8')).not.toMatch(/fromSpec|fromDeclaration/)
  await run(`${projectRoot}/node_modules/.bin/vue-tsc`, ['--noEmit', '-p', '.nuxt/tsconfig.app.json'], { cwd: root })
})

it('stops at a keyless useState in a creator', async () => {
  await writeFiles(root, { 'app/cache-stores/late.ts': 'export const useLate = defineCacheStore(() => ({ n: useState(() => 1) }))' })
  await expect(nuxt(root, ['build'])).rejects.toThrow('shared-key in store "app/cache-stores/late.ts#useLate"')
})

it('stops at a misspelt option, and names it', async () => {
  await writeFiles(root, { 'nuxt.config.ts': config('{ dir: [] }') })
  await expect(nuxt(root, ['prepare'])).rejects.toThrow('cacheStore.dir in nuxt.config is not an option. Fix: The options are defaults, dirs, ')
})
