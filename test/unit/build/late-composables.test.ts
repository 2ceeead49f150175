// @vitest-environment node
import { describe, expect, it } from 'vitest'
import { createNamer } from '../../../src/build/name-definitions.ts'

function warningsOf(code: string, server = true, asyncContext = false) {
  const warnings: string[] = []
  const options = { rootDir: '/app', runtimeDir: '/module/runtime', dev: true, hot: false, server, asyncContext }
  createNamer({ ...options, warn: message => warnings.push(message) })(code, '/app/a.ts')
  return warnings
}

const inEntryFunction = (body: string) => `const useA = defineCacheStore(id => ({ async save() { ${body} } }))`
const LATE = 'async () => { await pause(); return useCookie("user") }'

describe('a composable after an await', () => {
  it.each([
    [`const useA = defineCacheStore(id => ({ save: ${LATE} }))`, 'a function of its creator'],
    [`const useA = defineRecordStore(find, record => ({ save: ${LATE} }))`, 'a function of its creator'],
    [`const useA = defineStoreFamily(id => defineStore(id, { actions: { save: ${LATE} } }))`, 'a function of its creator'],
    [`const useA = defineDataStore(load, () => ({ save: ${LATE} }))`, 'a function of its creator'],
    [`const useA = defineCacheStore(create); function create() { return { save: ${LATE} } }`, 'a function of its creator'],
    [`const useA = defineCacheStore(id => useEntryData(${LATE}))`, 'a loader'],
    [`const useA = defineCacheStore(id => useEntryData('key', ${LATE}))`, 'a loader'],
    [`const useA = defineDataStore(${LATE})`, 'a loader'],
    [`const useA = defineDataStore(inBatches(${LATE}), () => ({}))`, 'a loader'],
    [`const load = ${LATE}; const useA = defineDataStore(load)`, 'a loader'],
  ])('is told with its store and its place in %s', (code, place) => {
    expect(warningsOf(code)).toEqual([
      expect.stringContaining(
        `composable-after-await in store "a.ts#useA": useCookie() is called after an await in ${place}.`,
      ),
    ])
  })

  it('is not told with asyncContext, where it works', () => {
    expect(warningsOf(`const useA = defineDataStore(${LATE})`, true, true)).toEqual([])
  })

  it('is told with its file in a loader that stands outside a definition', () => {
    expect(warningsOf(`export const load = inBatches(${LATE})`)).toEqual([expect.stringContaining('composable-after-await in a.ts:')])
  })

  it('is told with the cure for its place', () => {
    expect(warningsOf(`defineDataStore(${LATE})`)[0]).toContain('Fix: Call it before the loader\'s first await')
    expect(warningsOf(inEntryFunction('await pause(); useRoute()'))[0]).toContain('Fix: Call it at the top of the creator')
  })

  it.each([
    'await pause(); useState("n")',
    'useState("n", await pause())',
    'if (await ask()) useRoute()',
    'if (id) await pause(); useRoute()',
    'for (const item of items) { useRoute(); await pause() }',
    'for await (const item of items) useRoute()',
    'try { return await pause() } catch { useRoute() }',
    'await pause(); items.map(() => useRoute())',
    'pause().then(() => useRoute())',
    'await pause(); if (import.meta.server) useRoute()',
    'nuxtApp.runWithContext(async () => { await pause(); useRoute() })',
  ])('is found in: %s', (body) => {
    expect(warningsOf(inEntryFunction(body))).toHaveLength(1)
  })

  it.each([
    'useRoute(); await pause()',
    'await useRequestFetch()("/api")',
    'if (id) await pause(); else useRoute()',
    'if (id) return await pause(); useRoute()',
    'switch (id) { case 1: await pause(); break; default: useRoute() }',
    'const other = async () => await pause(); useRoute()',
    'await pause(); nuxtApp.runWithContext(() => useRoute())',
    'await pause(); if (import.meta.client) useRoute()',
    'await pause(); if (false) useRoute()',
    'await pause(); import.meta.client && useRoute()',
    'if (import.meta.server) return; await pause(); useRoute()',
    'onEntryMounted(async () => { await pause(); useRoute() })',
    'const useRoute = () => 1; await pause(); useRoute()',
    'await pause(); useOtherStore()',
    'await pause(); navigateTo("/")',
  ])('is not found in: %s', (body) => {
    expect(warningsOf(inEntryFunction(body))).toEqual([])
  })

  it('includes a navigation in a loader, which runs on the server', () => {
    expect(warningsOf('defineDataStore(async () => { await pause(); navigateTo("/") })')).toHaveLength(1)
  })

  it.each([['#app', 1], ['#imports', 1], ['vue-router', 0]])('imported from %s gives %i warnings', (source, count) => {
    expect(warningsOf(`import { useRoute as route } from '${source}'; ${inEntryFunction('await pause(); route()')}`)).toHaveLength(count)
  })

  it('is left alone outside creators and loaders', () => {
    expect(warningsOf(`const helper = ${LATE}; defineCacheStore(() => ({}))`)).toEqual([])
  })

  it('is left alone in the browser\'s bundle', () => {
    expect(warningsOf(`defineDataStore(${LATE})`, false)).toEqual([])
  })
})
