import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { effectScope, onScopeDispose, watch } from 'vue'
import { clearCacheStores, defineCacheStore, useEntryData, useEntryState } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { openPage } from '../support/requests.ts'
import { settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const id = fc.integer({ min: 0, max: 3 })
const step = fc.oneof(
  { arbitrary: fc.record({ type: fc.constantFrom('get', 'load', 'remove', 'answer', 'brokenGet'), id }), weight: 5 },
  { arbitrary: fc.record({ type: fc.constantFrom('mount', 'unmount', 'unmount', 'hydrated', 'clear', 'clearAll') }), weight: 3 },
)
const page = fc.record({ sent: fc.uniqueArray(id), known: fc.nat(4), throwsInCleanUp: fc.boolean(), throwsInWatcher: fc.boolean() })

const raise = () => {
  throw new Error('raised')
}

it('agrees with a simple model through hydration, loads, users and code that throws', async () => {
  await fc.assert(fc.asyncProperty(page, fc.array(step, { maxLength: 40, size: 'max' }), async ({ sent, known, throwsInCleanUp, throwsInWatcher }, steps) => {
    const saved = new Map(sent.map((_id, index) => [index, { state: new Map([['origin', 'server']]) }]))
    const endHydration = openPage({
      data: { '$cs2:model': new Map([[0, [sent, sent.map(() => 'server')]]]) },
      cacheStores: { version: 2, stores: new Map([['model', { ids: sent, known, saved }]]) },
    })
    const answers = new Map()
    const alive = new Set()
    let isBroken = false
    const use = defineCacheStore((id) => {
      if (isBroken) raise()
      expect(alive.has(id)).toBe(false)
      alive.add(id)
      if (throwsInCleanUp) onScopeDispose(raise)
      onScopeDispose(() => alive.delete(id))
      const load = useEntryData(() => new Promise(resolve => answers.set(id, resolve)))
      if (throwsInWatcher) watch(load.data, raise, { flush: 'sync' })
      return { ...load, origin: useEntryState('origin', () => 'browser') }
    }, { name: 'model' })
    const store = use()

    // The model: for each id that the store knows, its phase, where its state and data are from, and who waits for it.
    const model = new Map(sent.map((id, index) => [id, { phase: index < known ? 'dormant' : 'deferred', origin: 'server', data: 'server' }]))
    const users = []
    let isHydrating = true
    let unsettled = 0
    const isListed = id => ['dormant', 'live'].includes(model.get(id)?.phase)
    function read(id) {
      const slot = model.get(id) ?? { origin: 'browser' }
      if (slot.phase === 'retired' && !isHydrating) slot.data = undefined
      return model.set(id, Object.assign(slot, { phase: 'live' })).get(id)
    }

    for (const { type, id } of steps) {
      if (type === 'get') {
        const { origin, data } = read(id)
        expect(store.get(id)).toMatchObject({ origin, data })
      }
      if (type === 'brokenGet' && model.get(id)?.phase !== 'live') {
        isBroken = true
        expect(() => store.get(id)).toThrow('raised')
        isBroken = false
      }
      if (type === 'load') {
        const slot = read(id)
        slot.isAwaited = !slot.data
        unsettled++
        store.load(id).then(() => unsettled--)
      }
      if (type === 'answer' && model.get(id)?.phase === 'live' && !model.get(id).data) {
        answers.get(id)('browser')
        Object.assign(model.get(id), { data: 'browser', isAwaited: false })
        if (model.get(id).isAbandoned) model.delete(id)
      }
      if (type === 'remove') {
        expect(store.remove(id)).toBe(isListed(id))
        model.delete(id)
      }
      if (type === 'clear' || type === 'clearAll') {
        (type === 'clear' ? store.clear : clearCacheStores)()
        model.clear()
      }
      if (type === 'mount') {
        users.push(effectScope())
        users.at(-1).run(use)
        for (const slot of model.values()) slot.isAbandoned = false
      }
      if (type === 'unmount' && users.length) {
        users.pop().stop()
        for (const [id, slot] of users.length ? [] : model) {
          if (slot.isAwaited) slot.isAbandoned = true
          else if (slot.phase === 'live') model.delete(id)
          else slot.phase = 'retired'
        }
      }
      if (type === 'hydrated' && isHydrating) {
        endHydration()
        isHydrating = false
        for (const slot of model.values()) slot.phase = slot.phase.replace('deferred', 'dormant')
      }
      await settle()
      // As slowly as a person acts, so that nothing backs off.
      await vi.advanceTimersByTimeAsync(200)

      expect(store.ids().sort()).toEqual([...model.keys()].filter(isListed).sort())
      expect([...alive].sort()).toEqual([...model.keys()].filter(id => model.get(id).phase === 'live').sort())
      expect(store.getUseCount()).toBe(users.length)
    }

    clearCacheStores()
    await settle()
    expect(alive.size).toBe(0)
    expect(unsettled).toBe(0)
    expect(takeWarnings().filter(warning => !/raised|Unhandled error/.test(warning))).toEqual([])
  }), { seed: 8, numRuns: 300 })
})
