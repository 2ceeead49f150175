// What features keep, and how they join a store.
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import {
  cacheStorePlugin,
  defineCacheStore,
  defineDataStore,
  defineRecordStore,
  defineStoreFamily,
  useEntryData,
  useEntryState,
} from '../../src/runtime/index.ts'
import { definitions } from '../../src/runtime/core/store.ts'
import { creatingSlot } from '../../src/runtime/core/entry.ts'
import { addHooks, findFeature, useFeature } from '../../src/runtime/core/features.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { allStates } from '../../src/runtime/cache/cache.ts'
import { dependents } from '../../src/runtime/loads/dependents.ts'
import { entryState } from '../../src/runtime/hydration/entry-state.ts'
import { limits } from '../../src/runtime/lifetime/limits.ts'
import { records } from '../../src/runtime/records/records.ts'
import { openPage } from '../support/requests.ts'
import { mount } from '../support/unit.ts'

const storeBehind = use => defaultRegistry().stores.get(definitions.get(use))

const raise = () => {
  throw new Error('raised')
}

describe('a feature', () => {
  it('joins a store once, from a composable, and needs no change in the core', () => {
    const feature = vi.fn((store) => {
      const ended = []
      addHooks(store, { ended: slot => ended.push(slot.id) })
      return ended
    })
    const use = defineCacheStore(() => ({ ended: useFeature(creatingSlot('useEnded').store, feature) }))
    expect(findFeature(use() && storeBehind(use), feature)).toBeUndefined()
    use().get(1)
    use().remove(1)
    expect(use().get(2).ended).toEqual([1])
    expect(feature).toHaveBeenCalledOnce()
  })

  it('sees each phase of a slot', () => {
    const endHydration = openPage({ data: {}, cacheStores: { version: 2, stores: new Map([['phases', { ids: [1, 2], known: 0 }]]) } })
    const phases = { 1: [], 2: [] }
    const note = slot => phases[slot.id].push(slot.phase)
    defaultRegistry().features.unshift(store => addHooks(store, { deferred: note, dormant: note, retired: note, building: note, live: note, ended: note }))
    const store = defineCacheStore(() => ({}), { name: 'phases' })()
    store.get(1)
    store.unMount()
    store.unMount()
    endHydration()
    expect(phases).toEqual({ 1: ['deferred', 'building', 'live', 'ended'], 2: ['deferred', 'retired'] })
  })

  describe.each(['remove', 'a creator that throws'])('keeps nothing of a slot after %s', (how) => {
    it.each([
      ['entry state', entryState, state => state],
      ['records', records, state => state],
      ['dependents', dependents, state => state],
      ['limits', limits, state => state],
    ])('in %s', (_name, feature, slotsOf) => {
      const useOther = defineDataStore(() => 1)
      const use = defineRecordStore(id => id < 3 && { id }, ({ id }) => {
        const members = { state: useEntryState('n'), load: useEntryData(() => 1), other: useOther().get(1) }
        return id === 2 && how !== 'remove' ? raise() : members
      }, { max: 9 })
      use().get(1)
      use().find(3)
      if (how === 'remove') use().remove(use().get(2) && 2)
      else expect(() => use().get(2)).toThrow('raised')
      expect([...slotsOf(findFeature(storeBehind(use), feature)).keys()].map(slot => slot.id)).toEqual([1])
    })
  })

  it('aborts the load of a creator that throws', () => {
    let signal
    const use = defineCacheStore(() => useEntryData(context => new Promise(() => ({ signal } = context))) && raise())
    expect(() => use().get(1)).toThrow('raised')
    expect([signal.aborted, allStates(storeBehind(use))]).toEqual([true, []])
  })

  it.each([['remove', store => store.remove(1)], ['a use count of zero', store => store.unMount()]])('forgets what was put in after %s', (_how, end) => {
    const use = defineDataStore(() => 1)
    use().setData(1, 'put')
    end(use())
    expect(allStates(storeBehind(use))).toEqual([])
    expect(storeBehind(use).slots.size).toBe(use().ids().length)
  })
})

it.each([
  ['cache store', () => defineCacheStore(() => ({}))],
  ['record store', () => defineRecordStore(() => ({}), () => ({}))],
  ['data store', () => defineDataStore(() => 1)],
  ['family', () => defineStoreFamily(id => defineStore(id, {}))],
])('calls a %s by that name', (label, define) => {
  expect(definitions.get(define()).kind.label).toBe(label)
})

it.each([['cart', true], ['basket', false]])('lets hot reload update a family in place when its Pinia id starts with %s: %s', (prefix, isUpdated) => {
  mount(() => () => null, createPinia(), cacheStorePlugin)
  const define = (prefix, label) => defineStoreFamily(id => defineStore(`${prefix}/${id}`, () => ({ n: ref(0), label: () => label })))
  const use = define('cart', 'old')
  const cart = use().get(1)
  cart.n++
  expect(definitions.get(define(prefix, 'new')).hotUpdate(storeBehind(use).slots.get(1), use())).toBe(isUpdated)
  expect(cart.label()).toBe(isUpdated ? 'new' : 'old')
  expect(cart.n).toBe(1)
})

it('lets a feature that returns nothing join once', () => {
  const feature = vi.fn()
  const store = defineCacheStore(() => ({ none: useFeature(creatingSlot('test').store, feature) }))()
  store.get(1)
  store.get(2)
  expect(feature).toHaveBeenCalledOnce()
})
