import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { watchEffect } from 'vue'
import { clearCacheStores, defineDataStore, inBatches } from '../../src/runtime/index.ts'
import { settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const id = fc.integer({ min: 0, max: 3 })
const step = fc.oneof(
  { arbitrary: fc.record({ type: fc.constantFrom('get', 'load', 'show', 'refresh', 'setData', 'invalidate', 'remove'), id }), weight: 6 },
  { arbitrary: fc.record({ type: fc.constantFrom('answer', 'answer', 'fail'), id: fc.nat(9) }), weight: 4 },
  { arbitrary: fc.record({ type: fc.constantFrom('turn', 'turn', 'turn', 'clear', 'invalidateAll') }), weight: 3 },
)

it('never lets an older answer overwrite a newer value, and settles every promise', async () => {
  await fc.assert(fc.asyncProperty(fc.constantFrom(0, 1, 2, 100), fc.array(step, { maxLength: 50, size: 'max' }), async (size, steps) => {
    // Every value is the time at which it was put in, or at which its request left.
    let now = 0
    const requests = []
    function request(toAnswer) {
      const time = ++now
      return new Promise((resolve, reject) => requests.push({ answer: () => resolve(toAnswer(time)), fail: reject }))
    }
    const loader = size ? inBatches(ids => request(time => new Map(ids.map(id => [id, time]))), { size }) : () => request(time => time)

    // The model: no value from before `oldest[id]` may arrive, and none from before `cleared[id]` may show.
    const [oldest, cleared] = [[0, 0, 0, 0], [0, 0, 0, 0]]
    const stale = []
    const store = defineDataStore(loader, ({ id, data }) => {
      let isFirst = true
      watchEffect(() => {
        if (data.value < (isFirst ? cleared[id] : oldest[id])) stale.push({ id, value: data.value })
        if (data.value > oldest[id]) oldest[id] = data.value
        isFirst = false
      }, { flush: 'sync' })
      return {}
    })()
    const ids = [0, 1, 2, 3]
    const outdate = (list, all) => all.forEach(id => list[id] = ++now)
    const stops = []
    let unsettled = 0
    function track(promise) {
      unsettled++
      promise.catch(() => {}).then(() => unsettled--)
    }

    for (const { type, id } of steps) {
      if (type === 'get') store.get(id)
      if (type === 'load') track(store.load(id))
      if (type === 'show') stops.push(watchEffect(() => store.get(id).data))
      if (type === 'refresh') {
        const entry = store.get(id)
        outdate(oldest, [id])
        track(entry.refresh())
      }
      if (type === 'setData') {
        outdate(oldest, [id])
        const value = now
        store.setData(id, value)
        expect(store.get(id).data).toBe(value)
      }
      if (type === 'invalidate' || type === 'invalidateAll') {
        track(id === undefined ? store.invalidate() : store.invalidate(id))
      }
      if (type === 'remove' || type === 'clear') {
        for (const list of [oldest, cleared]) outdate(list, id === undefined ? ids : [id])
        if (id === undefined) store.clear()
        else store.remove(id)
      }
      if (type === 'answer' || type === 'fail') requests.splice(id % requests.length, 1)[0]?.[type]()
      if (type === 'turn') await vi.advanceTimersByTimeAsync(1)
      await settle()
    }

    // Whatever happened, one more load gives every id a value that is not out of date.
    for (const _round of [1, 2]) {
      for (const id of ids) track(store.load(id))
      await vi.advanceTimersByTimeAsync(1)
      for (const { answer } of requests.splice(0).reverse()) answer()
      await settle()
    }
    expect(stale).toEqual([])
    expect(unsettled).toBe(0)
    for (const id of ids) expect(store.get(id).data).toBeGreaterThanOrEqual(oldest[id])
    for (const stop of stops) stop()
    clearCacheStores()
  }), { seed: 10, numRuns: 300 })
})
