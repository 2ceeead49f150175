import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { onScopeDispose, watchEffect } from 'vue'
import { clearCacheStores, defineDataStore, inBatches } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { openPage } from '../support/requests.ts'
import { settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const ids = [0, 1, 2, 3]
const id = fc.constantFrom(...ids)
const ofOneId = ['get', 'load', 'show', 'refresh', 'setData', 'patch', 'invalidate', 'remove']
const ofStore = ['turn', 'turn', 'turn', 'clear', 'invalidateAll', 'route', 'leave']
const step = fc.oneof(
  { arbitrary: fc.record({ type: fc.constantFrom(...ofOneId), id }), weight: 6 },
  { arbitrary: fc.record({ type: fc.constantFrom('answer', 'answer', 'fail'), id: fc.nat(9) }), weight: 4 },
  { arbitrary: fc.record({ type: fc.constantFrom(...ofStore) }), weight: 3 },
)
const scene = fc.record({ size: fc.constantFrom(0, 1, 2, 100), sent: fc.subarray(ids) })

/** The time of every value in a payload, which is before all else. */
const SENT = 0.5
const dataOf = sent => ({ '$cs2:raced': new Map([['', [sent, sent.map(() => SENT)]]]) })

it('never lets an older value replace a newer one, asks no more than it must, and settles every promise', async () => {
  await fc.assert(fc.asyncProperty(scene, fc.array(step, { maxLength: 50, size: 'max' }), async ({ size, sent }, steps) => {
    const routeData = {}
    const cacheStores = { version: 2, stores: new Map([['raced', { ids: sent }]]) }
    openPage({ data: dataOf(sent), cacheStores }, { prerendered: routeData })()

    // Every value is the time at which it was put in, or at which its request left.
    let now = 0
    const requests = []
    const asked = [0, 0, 0, 0]
    function request(askedIds, toAnswer) {
      const time = ++now
      for (const id of askedIds) asked[id]++
      return new Promise((resolve, fail) => requests.push({ answer: () => resolve(toAnswer(time)), fail }))
    }
    const loader = size
      ? inBatches(batch => request(batch, time => new Map(batch.map(id => [id, time]))), { size })
      : id => request([id], time => time)

    // The model. No value from before `oldest` may arrive, none from before `cleared` may show, and in the end none
    // from before `outdated`. Each step that may cost a request adds one to `allowed`.
    const [oldest, cleared, outdated, allowed] = [1, 2, 3, 4].map(() => [0, 0, 0, 0])
    const stale = []
    const store = defineDataStore(loader, ({ id, data }) => {
      let isFirst = true
      // What was only loaded is forgotten with its entry, and a route may bring the id again.
      onScopeDispose(() => oldest[id] = 0)
      watchEffect(() => {
        if (data.value < (isFirst ? cleared[id] : oldest[id])) stale.push({ id, value: data.value })
        if (data.value > oldest[id]) oldest[id] = data.value
        isFirst = false
      }, { flush: 'sync' })
      return {}
    }, { name: 'raced' })()
    const mark = (list, all) => all.forEach(id => list[id] = ++now)
    const stops = []
    let unsettled = 0
    function track(promise) {
      unsettled++
      promise.catch(() => {}).then(() => unsettled--)
    }

    const act = {
      get: id => store.get(id),
      load: id => track(store.load(id)),
      show: id => stops.push(watchEffect(() => store.get(id).data)),
      refresh(id) {
        const entry = store.get(id)
        allowed[id]++
        mark(oldest, [id])
        track(entry.refresh())
      },
      setData(id) {
        mark(oldest, [id])
        mark(cleared, [id])
        oldest[id] = now
        store.setData(id, now)
        expect(store.peek(id)).toBe(now)
      },
      patch(id) {
        if (store.peek(id) === undefined) return
        // It is newer than the value under it, but does not make up for an invalidation.
        store.setData(id, old => Math.max(old, oldest[id]) + 0.001)
        oldest[id] = Math.max(oldest[id], cleared[id] = store.peek(id))
      },
      invalidate(id) {
        mark(outdated, [id])
        track(store.invalidate(id))
      },
      invalidateAll() {
        mark(outdated, ids)
        track(store.invalidate())
      },
      remove(id) {
        // The next route may bring it again, unless it has changed.
        if (cleared[id]) mark(cleared, [id])
        store.remove(id)
      },
      clear() {
        for (const list of [oldest, cleared]) mark(list, ids)
        store.clear()
      },
      route: () => Object.assign(routeData, dataOf(ids)),
      leave: () => store.unMount(),
      answer: index => requests.splice(index % requests.length, 1)[0]?.answer(),
      fail: index => requests.splice(index % requests.length, 1)[0]?.fail(),
      turn: () => vi.advanceTimersByTimeAsync(1),
    }

    for (const { type, id } of steps) {
      if (ofOneId.includes(type) && type !== 'setData') allowed[id]++
      if (['clear', 'invalidateAll', 'leave'].includes(type)) ids.forEach(id => allowed[id]++)
      await act[type](id)
      await settle()
    }

    // Whatever happened, it comes to rest, and one more load gives every id a value that is not out of date.
    store.mount()
    for (const round of [1, 2, 3, 4]) {
      if (round === 3) ids.forEach(id => track(store.load(id)))
      await vi.advanceTimersByTimeAsync(20_000)
      for (const { answer } of requests.splice(0).reverse()) answer()
      await settle()
    }
    expect([stale, unsettled, requests]).toEqual([[], 0, []])
    for (const id of ids) {
      expect(store.get(id).status).toBe('success')
      expect(store.get(id).data).toBeGreaterThanOrEqual(Math.max(oldest[id], outdated[id]))
      expect(asked[id]).toBeLessThanOrEqual(allowed[id] + 1)
    }
    for (const stop of stops) stop()
    clearCacheStores()
    expect(takeWarnings().filter(warning => !/still-waiting|request-loop|many-requests/.test(warning))).toEqual([])
  }), { seed: 10, numRuns: Number(process.env.RUNS ?? 300) })
})
