import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { catalogue, explain, wording } from '../../src/runtime/core/diagnostics.ts'
import { expectCode, inScope } from '../support/unit.ts'

beforeEach(() => void vi.resetModules())
afterEach(() => {
  vi.unstubAllEnvs()
  vi.resetModules()
})

function importForProduction(file) {
  vi.stubEnv('NODE_ENV', 'production')
  return import(/* @vite-ignore */ `../../src/runtime/${file}.ts`)
}

it('words every code with a cause and a fix', () => {
  for (const code of Object.keys({ ...catalogue, ...wording })) {
    expect(explain(code, { name: 'x' }, 'detail')).toMatch(new RegExp(`^\\[nuxt-cache-store\\] ${code} in store "x": \\S.+\\. Fix: \\S.+\\.$`))
  }
})

it('keeps the checks, codes and store names in production, and drops the wording and the hints', async () => {
  const { defineCacheStore } = await importForProduction('index')
  expect(() => defineCacheStore(() => ({}), { name: 'x', max: -1 })).toThrow(/^\[nuxt-cache-store\] bad-option x max$/)
  expectCode(() => defineCacheStore(() => ({}), { gcTime: '5' }), 'bad-option')
  expect(() => defineCacheStore((id, own) => own.get(id), { name: 'x' })().get(1)).toThrow(/cycle x $/)
  expect(() => defineCacheStore(() => {}, { name: 'x' })().get(1)).toThrow(/bad-entry x $/)

  defineCacheStore.setGlobalDefaultOptions({ typo: 1 })
  const store = defineCacheStore(() => ({}), { typo: 1 })({ typo: 1 })
  expect(store.get(7)).toEqual({})
  expect(store.has('7')).toBe(false)
  expect(store.get('7')).toEqual({})
})

it('gives no hint of development about data, and keeps ids out of its errors', async () => {
  const { defineDataStore, inBatches } = await importForProduction('index')
  const store = defineDataStore(inBatches(() => [{ id: '7' }]), undefined, { name: 'x' })()
  store.setData('8', 'twin')
  expect(store.peek(8)).toBeUndefined()
  for (const _attempt of [1, 2, 3]) await expect(store.load(7)).rejects.toThrow(/not-in-batch x $/)
  inScope(() => store.get(7))
  const writing = store.mutate(7, { request: () => new Promise(() => {}) })
  store.clear()
  await expect(writing).rejects.toThrow(/write-cancelled x $/)
})

it('knows of two top-level definitions with one name, though a request uses one', async () => {
  const { claimName, findHydratingStores } = await importForProduction('server/names')
  const clashes = name => !findHydratingStores([{ definition: { name, options: {} } }]).size
  for (const definition of [{ name: 'twin', origin: 'a' }, { name: 'twin', origin: 'b' }, { name: 'one', origin: 'c' }, { name: 'one' }]) claimName(definition)
  expect(clashes('twin')).toBe(true)
  expect(clashes('one')).toBe(false)
})
