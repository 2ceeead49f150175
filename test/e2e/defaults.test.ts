// `cacheStore.defaults`, in a built app that has installed the package, and under `nuxt dev`.
import { readdir, readFile } from 'node:fs/promises'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { useBrowser } from '../support/browser.ts'
import { getAs } from '../support/fixture.ts'
import { nuxt, serveBuild, serveDev } from '../support/nuxt.ts'
import { makeAppWithPackage, removeDir, writeFiles } from '../support/package.ts'
import { useServer } from './suites/target.ts'

const open = useBrowser()
const config = (defaults: string) => `export default defineNuxtConfig({
  modules: ['nuxt-cache-store'],
  cacheStore: { defaults: ${defaults} },
  compatibilityDate: '2026-12-01',
})`

let root: string
afterAll(() => removeDir(root))
beforeAll(async () => {
  root = await makeAppWithPackage()
  await writeFiles(root, {
    'nuxt.config.ts': config('{ gcTime: 50, max: 2, timeout: 100 }'),
    'app/cache-stores/stores.ts': `
      const quickly = async (id: number) => ({ id })
      const slowly = () => new Promise<never[]>(resolve => setTimeout(resolve, 400, []))
      const forGood = { gcTime: Infinity, max: Infinity }
      export const useSlow = defineDataStore(slowly)
      export const usePatient = defineDataStore(slowly, { timeout: Infinity })
      export const useRows = defineDataStore(quickly)
      export const useSlowList = defineListStore(useRows, slowly)
      export const useList = defineListStore(useRows, async () => [])
      export const useFew = defineDataStore(quickly, { gcTime: Infinity })
      export const useUncleared = defineDataStore(quickly, { autoClearUnused: false })
      export const useKept = defineDataStore(quickly, { gcTime: forGood.gcTime, max: forGood.max })
      export const usePlain = defineCacheStore(id => ({ id }))`,
    'app/app.vue': `<script setup lang="ts">
      const outcomes = (id: number) => Promise.all([useSlow, useSlowList, usePatient]
        .map(use => use().load(id).then(() => 'loaded', error => error.statusCode)))
      const stores = [useRows(), useList(), useFew(), useUncleared(), useKept(), usePlain()]
      const inBrowser = ref()
      async function use() {
        for (const id of [1, 2, 3]) await Promise.all(stores.map(store => store.load(id)))
        inBrowser.value = await outcomes(2)
      }
      const { data: onServer } = await useAsyncData(() => outcomes(1))
      </script>
      <template>
        <main>{{ onServer?.join() }}</main><h1>{{ inBrowser?.join() }}</h1><h2>{{ stores.map(store => store.ids().length).join() }}</h2>
        <button @click="use">Use</button>
      </template>`,
  })
  await nuxt(root, ['build'])
})

describe.each([['a build', () => serveBuild(`${root}/.output`)], ['development', () => serveDev(root)]])('in %s', (_mode, start) => {
  const server = useServer(start)

  it('gives the server\'s data and list stores the defaults, unless they have their own', async () => {
    expect((await getAs('user-1', server().url)).main).toBe('504,504,loaded')
  })

  it('does so in the browser, and leaves other kinds of store alone', async () => {
    const { page, text, problems } = await open(server().url)
    await page.click('#__nuxt button')
    await text('#__nuxt h1').toBe('504,504,loaded')
    await text('#__nuxt h2').toBe('0,0,2,2,3,3')
    expect(problems.splice(0).filter(problem => !problem.includes('timeout'))).toEqual([])
  })
})

it('ships no code for a default that is not set', async () => {
  const folder = `${root}/.output/public/_nuxt`
  const scripts = (await readdir(folder)).filter(name => name.endsWith('.js'))
  const code = (await Promise.all(scripts.map(name => readFile(`${folder}/${name}`, 'utf8')))).join()
  expect(['gcTime', 'refetchInterval'].map(option => code.includes(option))).toEqual([true, false])
})

it('stops the build at a bad value, with its fix', async () => {
  await writeFiles(root, { 'nuxt.config.ts': config('{ staleTime: \'1m\' }') })
  await expect(nuxt(root, ['build'])).rejects.toThrow(/cacheStore.defaults.staleTime in nuxt.config must be a number .* Fix: /)
})
