// @vitest-environment node
// One object does not enter two requests through entry state or a record.
import { describe, expect, it } from 'vitest'
import { computed, isShallow, reactive, ref, shallowRef, toRefs } from 'vue'
import { defineCacheStore, defineRecordStore, indexBy, useEntryState } from '../../../src/runtime/index.ts'
import { openTwo } from '../../support/open-requests.ts'
import { expectCode } from '../../support/unit.ts'

describe('entry state that starts from a constant', () => {
  const emptyForm = () => ({ title: '', author: { tags: [] }, answers: new Map([[1, {}]]), seen: new Set(), at: new Date(0), open: ref(false) })
  const stateFrom = init => defineCacheStore(() => ({ state: useEntryState('state', init) }))

  it.each([
    ['an object', form => form],
    ['a reactive object', reactive],
    ['a ref', ref],
    ['a frozen object', Object.freeze],
  ])('is each id\'s and each request\'s own: %s', (_kind, wrap) => {
    const constant = wrap(emptyForm())
    const [[ada, bob], use] = [openTwo(), stateFrom(() => constant)]
    ada.run(() => {
      const { state } = use().get(1)
      Object.assign(state, { title: 'Ada', open: true })
      state.author.tags.push('Ada')
      state.answers.get(1).by = 'Ada'
      state.seen.add('Ada')
      state.at.setTime(1)
      expect(state.title).toBe('Ada')
    })
    for (const state of [ada.run(() => use().get(2).state), bob.run(() => use().get(1).state)]) expect(state).toEqual({ ...emptyForm(), open: false })
  })

  it('keeps a shallow ref shallow, a cycle whole, a key __proto__ a key, and an instance as it is', () => {
    const constant = Object.assign(JSON.parse('{ "__proto__": { "isAdmin": true } }'), { url: new URL('http://localhost') })
    constant.self = constant
    const { state } = defineCacheStore(() => ({ state: [useEntryState('state', () => shallowRef(constant))] }))().get(1)
    const [{ value }] = state
    expect([isShallow(state[0]), value !== constant, value.self === value, value.url === constant.url]).toEqual([true, true, true, true])
    expect(value.isAdmin).toBeUndefined()
  })
})

describe.each([['ref', ref], ['shallowRef', shallowRef]])('a record of a %s at module level', (_kind, createRef) => {
  const plan = () => ({ id: 1, name: 'free', limits: { seats: 1 }, features: [{ on: true }], prices: new Map([['eur', { net: 1 }]]) })

  function setUp() {
    const plans = createRef([plan()])
    const creator = record => ({ ...toRefs(record), record, label: computed(() => `Plan ${record.name}`) })
    const use = defineRecordStore(indexBy(plans), creator, { name: 'plans' })
    const [ada, bob] = openTwo().map(({ run }) => fn => run(() => fn(use().get(1))))
    return { plans, ada, bob }
  }

  it('can be read by every request', () => {
    const { ada, bob } = setUp()
    const read = ({ label, features, prices, record }) =>
      [label, JSON.stringify(record.limits), features.map(({ on }) => on), features.includes(features[0]), prices.get('eur').net, Object.keys(record)]
    const expected = ['Plan free', '{"seats":1}', [true], true, 1, Object.keys(plan())]
    expect([ada(read), bob(read), ada(read)]).toEqual([expected, expected, expected])
  })

  it.each([
    ['a field', entry => entry.name = 'Bob'],
    ['a new field', entry => entry.record.buyer = 'Bob'],
    ['a deletion', entry => delete entry.record.name],
    ['a nested field', entry => entry.limits.seats++],
    ['a push', entry => entry.features.push({})],
    ['an item that was found', entry => entry.features.find(({ on }) => on).on = false],
    ['a Map', entry => entry.prices.clear()],
    ['a value of a Map', entry => entry.prices.get('eur').net++],
    ['a value in a loop over a Map', entry => [...entry.prices].forEach(([, price]) => price.net++)],
    ['a value in forEach of a Map', entry => entry.prices.forEach(price => price.net++)],
  ])('refuses a write through an entry: %s', (_what, write) => {
    const { plans, ada, bob } = setUp()
    ada(entry => entry.name)
    for (const user of [bob, ada]) expectCode(() => user(write), 'shared-record', '"plans"')
    expect(plans.value).toEqual([plan()])
  })

  it('loses what its first request wrote before a second read it, and the first then fails', () => {
    const { plans, ada, bob } = setUp()
    ada((entry) => {
      for (const name of ['A', 'Ada']) entry.name = name
      entry.record.buyer = 'Ada'
      delete entry.record.limits
    })
    expect(bob(entry => entry.label)).toBe('Plan free')
    expect(plans.value).toEqual([plan()])
    expectCode(() => ada(entry => entry.name), 'shared-record')
  })

  it('keeps an update that other code has made since', () => {
    const { plans, ada, bob } = setUp()
    ada(entry => entry.name = 'Ada')
    plans.value[0].name = 'basic'
    expect(bob(entry => entry.name)).toBe('basic')
  })
})

it('lets every request call the methods of a shared record with private fields', () => {
  class Plan {
    id = 1
    #seats = 5
    seats() {
      return this.#seats
    }
  }
  const use = defineRecordStore(indexBy([new Plan()]), plan => ({ seats: plan.seats() }))
  expect(openTwo().map(({ run }) => run(() => use().get(1).seats))).toEqual([5, 5])
})
