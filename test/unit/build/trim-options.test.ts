// @vitest-environment node
import { expect, it } from 'vitest'
import { createNamer } from '../../../src/build/name-definitions.ts'
import * as withOptions from '../../../src/runtime/api/with-options.ts'

const namer = createNamer({ rootDir: '/app', runtimeDir: '/runtime', dev: true, hot: false, trim: true, warn() {} })
const transform = code => namer(code, '/app/a.ts')?.code ?? code

/** Runs the transformed call with the real functions. Returns its `useX`, and the support that it imports. */
function run(call) {
  const [, body, imports] = /^(.*)\nimport \{(.*)\} from "\/runtime\/api\/with-options"/s.exec(transform(`const use = ${call}`))
  const use = new Function('ours', `const {${imports.replaceAll(' as ', ': ')}} = ours\n${body}\nreturn use`)(withOptions)
  return { use, support: imports.match(/\bwith\w+/g) ?? [] }
}

it.each([
  ['defineCacheStore(id => ({ id }))', []],
  ['defineCacheStore /* ( */ (id => ({ id }), { name: "a", hydrate: false })', []],
  ['defineCacheStore(id => ({ id }), { "max": 1, gcTime: 5 })', ['withLimits']],
  ['defineRecordStore(id => ({ id }), record => record, { gcTime: 5 })', ['withLimits']],
  ['defineDataStore(id => id, ({ id }) => ({ id }), { staleTime: 5 })', ['withFreshness']],
  ['defineDataStore(id => id, ({ id }) => ({ id }), { refetchInterval: 1e9, timeout: 5 })', ['withFreshness']],
  ['defineDataStore(id => id, ({ id }) => ({ id }), { structuralSharing: true })', ['withFreshness']],
  ['defineDataStore(id => id, ({ id }) => ({ id }), { server: true, key: "code" })', ['withBrowserOnly']],
])('gives %s the support %j', (call, expected) => {
  const { use, support } = run(call)
  expect([use().get(7).id, support]).toEqual([7, expected])
  use().clear()
})

it('leaves an option\'s check with it', () => {
  expect(() => run('defineDataStore(id => id, undefined, { timeout: -1 })')).toThrow(/bad-option in store "a.ts#use"/)
})

it('finds a list store\'s options after its creator, and a definition inside a function', () => {
  expect(transform('function make() { return defineListStore(rows, load, undefined, { max: 1 }) }')).toContain('[__withLimits]')
})

it('names a definition whose options stand in its creator\'s place, and gives a list its own support', () => {
  expect(() => run('defineDataStore(id => id, { timeout: -1 })')).toThrow(/bad-option in store "a.ts#use"/)
  expect(transform('const use = defineListStore(rows, load, { where, sort, maxPages: 2 })')).toContain('[__withWhere,__withSort,__withMaxPages]')
  expect(transform('const use = defineListStore(rows, load, undefined)')).toContain('bind(0, [])')
})

it.each([
  'defineDataStore(load, creatorOrOptions)',
  'defineDataStore(load, undefined, options)',
  'defineDataStore(load, undefined, { ...shared })',
  'defineDataStore(load, undefined, { [option]: 1 })',
  'defineDataStore(...args)',
  'watchRecordStore(find, create)',
  'other.defineDataStore(load)',
])('leaves every option to %s', (call) => {
  expect(transform(`const use = ${call}`)).not.toContain('with-options')
})
