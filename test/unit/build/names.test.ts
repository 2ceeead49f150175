// @vitest-environment node
import { describe, expect, it } from 'vitest'
import { findDefinitions } from '../../../src/build/find-definitions.ts'
import { createNamer } from '../../../src/build/name-definitions.ts'
import { nameDefinitions } from '../../../src/runtime/core/factory-names.ts'
import { definitions } from '../../../src/runtime/core/store.ts'
import { defineCacheStore } from '../../../src/runtime/index.ts'

function setUp(options = {}) {
  const warnings = []
  const namer = createNamer({ rootDir: '/app', runtimeDir: '/module/runtime', dev: true, hot: false, warn: message => warnings.push(message), ...options })
  return { warnings, transform: (code, id = '/app/stores/a.ts') => namer(code, id)?.code ?? code }
}

/** Runs the transformed code, and returns the arguments of each define call. */
function callsOf(code, id?, options?) {
  const calls = []
  const define = (...args) => calls.push(args)
  const body = setUp(options).transform(code, id).replaceAll('export default', '').replaceAll('export ', '')
  new Function(
    'defineCacheStore',
    'defineRecordStore',
    'watchRecordStore',
    'defineStoreFamily',
    'defineDataStore',
    body,
  )(define, define, define, define, define)
  return calls
}

describe('names', () => {
  it.each([
    ['export const useA = defineCacheStore(1)', [1, undefined, 'stores/a.ts#useA']],
    ['const useA = defineStoreFamily(1, 2)', [1, 2, 'stores/a.ts#useA']],
    ['export default defineRecordStore(\r\n1,\r\n2, // two\r\n)', [1, 2, undefined, 'stores/a.ts#default']],
    ['const a = watchRecordStore((1), (2) /* ) */)', [1, 2, undefined, 'stores/a.ts#a']],
    ['const a = defineDataStore(1)', [1, undefined, undefined, 'stores/a.ts#a']],
    ['const a = defineDataStore(1, 2)', [1, 2, undefined, 'stores/a.ts#a']],
    ['const a = defineDataStore(1, undefined, 3)', [1, undefined, 3, 'stores/a.ts#a']],
    ['const all = { one: { "t w o": defineCacheStore(1) } }', [1, undefined, 'stores/a.ts#all.one.t w o']],
    ['const a = defineCacheStore(...[1])', [1]],
    ['const make = () => defineCacheStore(1); make()', [1]],
    ['for (const n of [1]) defineCacheStore(n)', [1]],
    ['class A { a = defineCacheStore(1) }; new A()', [1]],
  ])('of %j', (code, args) => {
    expect(callsOf(code)).toEqual([args])
  })

  it('differ for two calls with one binding', () => {
    expect(callsOf('const both = [defineCacheStore(1), defineCacheStore(2)]').map(args => args[2])).toEqual(['stores/a.ts#both', 'stores/a.ts#both~2'])
  })

  it('keep any path as text, and ignore the query', () => {
    const path = 'it\'s "odd" `${x}`.vue'
    expect(callsOf('const a = defineCacheStore(1)', `/app/${path}?vue&type=script`)[0][2]).toBe(`${path}#a`)
  })

  it('are hashed in production from the root-relative path and the binding alone', () => {
    const name = (code, rootDir, file = 'a.ts') => callsOf(code, `${rootDir}/${file}`, { dev: false, rootDir })[0][2]
    const code = 'const a = defineCacheStore(1)'
    // Cached pages hold these names.
    expect(name(code, '/app')).toBe('My2nuhkw')
    expect(name(`\n\n${code}`, '/elsewhere')).toBe('My2nuhkw')
    expect(new Set([name(code, '/app'), name(code, '/app', 'b.ts'), name('const b = defineCacheStore(1)', '/app')]).size).toBe(3)
  })

  it.each([
    ['import { defineCacheStore as d } from "nuxt-cache-store/core"; const a = d(1)', true],
    ['import * as all from "#imports"; const a = all.defineCacheStore(1)', true],
    ['import { defineCacheStore } from "vue-cache-store"; const a = defineCacheStore(1)', false],
    ['function defineCacheStore() {}; const a = defineCacheStore(1)', false],
    ['const { defineCacheStore } = other; const a = defineCacheStore(1)', false],
    ['const a = other.defineCacheStore(1), text = "defineCacheStore(1)"', false],
  ])('are given in %j: %s', (code, named) => {
    expect(setUp().transform(code).includes(', "stores/a.ts#a"')).toBe(named)
  })
})

describe('a store that a factory makes', () => {
  function namesOf(code, id) {
    const made = []
    const make = (count = 1) => Array.from({ length: count }, () => made.push(definitions.get(defineCacheStore(() => ({}))).name))
    const body = setUp({ storeDirs: ['/app/stores'] }).transform(code, id).replace(/^import .*/m, '').replaceAll('export default', '').replaceAll('export ', '')
    new Function('make', 'defineStore', '__nameDefinitions', `${body}\n;make()`)(make, make, nameDefinitions)
    return made
  }

  it.each([
    ['export const teams = make()', 'stores/a.ts', ['teams']],
    ['export const { useRow, useList } = make(2)\r\nexport default make() // last', 'stores/a.ts', ['useRow', 'useRow~2', 'default']],
    ['const all = { one: make(), two: make() }', 'stores/a.ts', ['all', 'all~2']],
    ['export const useTeams = make(); const other = make()', 'composables/a.ts', ['useTeams', undefined]],
    ['export const usePeople = defineStore()', 'stores/a.ts', [undefined]],
    ['const later = () => make(); later()', 'stores/a.ts', [undefined]],
  ])('in %j of %s is named %j', (code, file, bindings) => {
    expect(namesOf(code, `/app/${file}`)).toEqual([...bindings.map(binding => binding && `${file}#${binding}`), undefined])
  })
})

it('names each useEntryData that has no key', () => {
  expect(setUp().transform('useEntryData(a); useEntryData("key", b); useEntryData(c,)'))
    .toBe('useEntryData(a, "stores/a.ts#1"); useEntryData("key", b); useEntryData(c, "stores/a.ts#2")')
})

describe('checks', () => {
  it.each([
    ['useState(() => 1)', 'useEntryState'],
    ['useState()', 'useEntryState'],
    ['useAsyncData(() => load(id))', 'useEntryData'],
    ['useLazyAsyncData(load, { deep: true })', 'useEntryData'],
    ['useState(`n/${id}`, () => 1)', undefined],
    ['useAsyncData(`n/${id}`, load)', undefined],
    ['useAsyncData(() => `n/${id}`, () => load(id))', undefined],
  ])('stop the build for %s in a creator, and point to %s', (call, fix) => {
    const build = () => setUp().transform(`useState(() => 0); const a = defineRecordStore(() => useState(() => []), id => ({ n: ${call} }))`)
    if (fix) expect(build).toThrow(new RegExp(`shared-key in store "stores/a.ts#a".*Fix: Use ${fix}`))
    else expect(build).not.toThrow()
  })

  it.each([
    ['list.filter(other => other !== person)', true],
    ['list.splice(list.indexOf(person), 1)', true],
    ['list.filter(other => other.id !== person.id)', false],
    ['list.filter(person => person !== chosen)', false],
    ['person === undefined', false],
  ])('for %s in the creator of a record store: %s', (code, warns) => {
    const { transform, warnings } = setUp()
    transform(`const a = defineRecordStore(find, person => ({ remove: () => ${code} })), b = defineCacheStore(person => ${code})`)
    expect(warnings).toEqual(warns ? [expect.stringMatching(/record-identity in store "stores\/a.ts#a".*other.id !== person.id/)] : [])
  })

  it('name both files of a duplicate name, but not one file that is read twice', () => {
    const { transform, warnings } = setUp()
    const code = 'const a = defineCacheStore(1, { name: "twin" })'
    transform(code)
    transform(code)
    expect(warnings).toEqual([])
    transform(code, '/app/stores/b.ts')
    expect(warnings).toEqual([expect.stringContaining('"twin": Definitions in stores/a.ts and stores/b.ts')])
  })
})

it.each([
  ['export const b = defineCacheStore(1); const a = defineCacheStore(1); export { a as c }; export default a', ['b', 'c', 'default']],
  ['export const a = defineCacheStore(1), limit = 5', undefined],
  ['export const a = wrap(defineCacheStore(1))', undefined],
  ['export const a = defineCacheStore(1); export function help() {}', undefined],
  ['export const a = defineCacheStore(1); export * from "b"', undefined],
])('knows whether %j exports only definitions', (code, names) => {
  expect(findDefinitions(code, () => true).definitionExports).toEqual(names)
})
