// @vitest-environment node
import { rolldown } from 'rolldown'
import { expect, it } from 'vitest'
import { redirectPinia } from '../../../src/build/redirect-pinia.ts'

const packages = {
  'pinia': 'export const defineStore = () => "plain", getActivePinia = () => "plain", setActivePinia = () => "plain", storeToRefs = () => "plain"',
  '@pinia/colada': 'export const useQueryCache = () => "plain", useMutationCache = () => "plain"',
  'wrappers': `
    export const wrapPinia = pinia => ({ ...pinia, defineStore: () => "wrapped", getActivePinia: () => "wrapped" })
    export const wrapColada = colada => ({ ...colada, useQueryCache: Object.assign(() => "wrapped", { $id: "query" }) })`,
}

/** Bundles `main` and `other`, each redirected, and returns the default export of `main`. */
async function resultOf(main: string, other = '') {
  const files = { main, other }
  const bundle = await rolldown({
    input: 'main',
    plugins: [{ name: 'files', resolveId: id => id, load: id => packages[id] ?? redirectPinia(files[id], 'wrappers')?.code ?? files[id] }],
  })
  const { output: [{ code }] } = await bundle.generate({ codeSplitting: false })
  return (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default
}

it.each([
  'import { defineStore } from "pinia"; export default defineStore()',
  'import { storeToRefs, defineStore as define } from \'pinia\'; export default define()',
  'export default getActivePinia(); import { getActivePinia } from "pinia"',
  'import * as pinia from "pinia"; export default pinia.defineStore()',
  'const { defineStore } = await import("pinia"); export default defineStore()',
  'import { useQueryCache } from "@pinia/colada"; export default useQueryCache()',
  '#!/usr/bin/env node\nimport { defineStore } from "pinia"; export default defineStore()',
])('gives the wrapped function to: %s', async (code) => {
  expect(await resultOf(code)).toBe('wrapped')
})

it.each([
  ['export { defineStore, storeToRefs } from "pinia"', '{ defineStore as define }', 'define'],
  ['export { defineStore as define } from "pinia"', '{ define }', 'define'],
  ['import { defineStore } from "pinia"; export { defineStore }', '{ defineStore }', 'defineStore'],
  ['export * from "pinia"', '{ defineStore }', 'defineStore'],
  ['export * as all from "pinia"', '{ all }', 'all.defineStore'],
])('gives the wrapped function through: %s', async (other, specifiers, callee) => {
  expect(await resultOf(`import ${specifiers} from "other"; export default ${callee}()`, other)).toBe('wrapped')
})

it('leaves the other exports as they are', async () => {
  expect(await resultOf('import { storeToRefs } from "other"; export default storeToRefs()', 'export { defineStore, storeToRefs } from "pinia"')).toBe('plain')
})

it('keeps a module\'s own export ahead of one from export *', async () => {
  expect(
    await resultOf(
      'import { defineStore } from "other"; export default defineStore()',
      'export * from "pinia"; export const defineStore = () => "own"',
    ),
  ).toBe('own')
})

it('keeps the properties of a store', async () => {
  expect(await resultOf('import { useQueryCache } from "@pinia/colada"; export default useQueryCache.$id')).toBe('query')
})

it.each([
  'import { storeToRefs } from "pinia"',
  'import { defineStore } from "other"; const name = "pinia"',
  'import { defineStore } from "pinia"; const broken = (',
])('does not touch: %s', (code) => {
  expect(redirectPinia(code, 'wrappers')).toBeUndefined()
})
