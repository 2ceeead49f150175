import * as fc from 'fast-check'
import { isDeepStrictEqual } from 'node:util'
import { expect, it } from 'vitest'
import { computed, reactive, ref } from 'vue'
import { defineCacheStore } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { expectCode } from '../support/unit.ts'

const createStore = () => defineCacheStore(id => ({ id: () => id }), { name: 'ids' })()
const nest = depth => depth ? [nest(depth - 1)] : 0

class Point {
  x = 1
}
const [point, symbol] = [new Point(), Symbol('s')]

it('tells unlike ids apart, and finds each again', () => {
  const make = () => [
    7, 7n, 0, '', null, undefined, Number.NaN, true, 'true', '__proto__', '\0', '\0[]', '\0"\\u0000"', '[]', point, symbol,
    [], {}, [7], ['7'], [7n], [null], [undefined], [[]], ['a,b'], ['a', 'b'], [1, 2], [2, 1], [point], [symbol], [Point], ['#1'], [1],
    { a: 1 }, { b: 1 }, { a: null }, new Set(), new Map(), new Set([1]), new Map([[1, 2]]), new Set([[1, 2]]),
    { 'a":1,"b': 1 }, { a: 1, b: 1 }, JSON.parse('{"__proto__":1}'), new Date(0), new Date(1), [new Date(0)], [0],
  ]
  const store = createStore()
  const entries = make().map(id => store.get(id))
  expect(new Set(entries).size).toBe(entries.length)
  make().forEach((id, index) => expect(store.get(id)).toBe(entries[index]))
  expect(store.ids()).toEqual(make())
  for (const id of [new Point(), Symbol('s'), [new Point()], [Symbol('s')], [() => {}]]) expect(store.has(id)).toBe(false)
})

it('ignores key order, prototype-less objects and reactive wrappers', () => {
  const store = createStore()
  const entry = store.get({ a: 1, b: [point] })
  for (const id of [
    { b: [point], a: 1 },
    Object.assign(Object.create(null), { a: 1, b: [point] }),
    reactive({ a: 1, b: [point] }),
  ]) {
    expect(store.get(id)).toBe(entry)
  }
})

it.each([
  ['a ref', { tab: 'a' }, { tab: ref('a') }],
  ['a field that is undefined', { q: 'a' }, { q: 'a', status: undefined, page: ref() }],
  ['a Set in another order', new Set([1, { a: 2 }]), new Set([{ a: 2 }, 1])],
  ['a Map in another order', [new Map([['a', 1], ['b', 2]])], [reactive(new Map([['b', 2], ['a', 1]]))]],
])('finds an id by an equal one with %s', (_kind, id, equal) => {
  const store = createStore()
  store.get(equal)
  expect([store.has(id), store.ids()]).toStrictEqual([true, [id]])
})

it('gives one entry to exactly the ids that are equal by value', async () => {
  const { value } = fc.letrec(tie => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(0, 1, '0', 'a', '', ',', null, 1n),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'b'), tie('value'), { noNullPrototype: true }),
    ),
  }))
  await fc.assert(fc.property(value, value, (a, b) => {
    const store = createStore()
    expect(store.get([a]) === store.get([structuredClone(b)])).toBe(isDeepStrictEqual(a, b))
  }), { seed: 7, numRuns: 1000 })
})

it('copies an id, so that later changes do not matter', () => {
  const store = createStore()
  const id = { tags: ['a'], day: new Date(5) }
  const entry = store.get(id)
  id.tags.push('b')
  id.day.setTime(6)
  const original = { tags: ['a'], day: new Date(5) }
  expect(entry.id()).toEqual(original)
  expect(store.ids()).toEqual([original])
  expect(store.has(id)).toBe(false)
  expect(store.remove(original)).toBe(true)
})

it('follows a reactive id', () => {
  const store = createStore()
  const id = reactive({ page: 1 })
  const page = computed(() => store.get(id).id().page)
  expect(page.value).toBe(1)
  id.page = 2
  expect(page.value).toBe(2)
})

it('refuses an id that is cyclic or deeper than 32', () => {
  const store = createStore()
  const cyclic = {}
  cyclic.a = cyclic.b = cyclic
  expect(store.get(nest(32)).id()).toEqual(nest(32))
  for (const method of ['get', 'has', 'remove']) {
    for (const id of [nest(33), cyclic]) expectCode(() => store[method](id), 'bad-id', '"ids"')
  }
})

it.each([['get', 7, '7'], ['has', '7', 7]])('hints once when %s misses an id whose twin of another type exists', (method, cached, asked) => {
  const store = createStore()
  store.get(cached)
  for (const other of [8, '07', 7n, [7]]) store[method](other)
  expect(takeWarnings()).toEqual([])
  store[method](asked)
  store.remove(asked)
  store[method](asked)
  expect(takeWarnings()).toEqual([expect.stringContaining(`id-type in store "ids": The id ${JSON.stringify(asked)} `)])
})
