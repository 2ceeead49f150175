import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { effectScope, onScopeDispose, ref, watchEffect } from 'vue'
import { clearCacheStores, defineRecordStore, indexBy } from '../../src/runtime/index.ts'
import { settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const GC_TIME = 100
const id = fc.integer({ min: 0, max: 4 })
const step = fc.oneof(
  { arbitrary: fc.record({ type: fc.constantFrom('get', 'mount', 'watch'), id }), weight: 4 },
  { arbitrary: fc.record({ type: fc.constantFrom('remove', 'delete', 'insert', 'unmount'), id }), weight: 4 },
  fc.record({ type: fc.constantFrom('clear', 'refetch') }),
  { arbitrary: fc.record({ type: fc.constant('time'), ms: fc.integer({ min: 1, max: 250 }) }), weight: 2 },
)
const options = fc.record({
  max: fc.option(fc.integer({ min: 0, max: 3 }), { nil: undefined }),
  gcTime: fc.constantFrom(undefined, GC_TIME),
  autoClearUnused: fc.boolean(),
})

it('agrees with a simple model, with one live entry for an id and one disposal for an entry', async () => {
  await fc.assert(fc.asyncProperty(options, fc.array(step, { maxLength: 40, size: 'max' }), async ({ max, gcTime, autoClearUnused }, steps) => {
    let version = 0
    const list = ref([0, 1, 2, 3].map(id => ({ id, version })))
    const made = []
    let doubled = false
    const use = defineRecordStore(indexBy(list), (record) => {
      doubled ||= made.some(other => other.id === record.id && !other.disposals)
      const life = { id: record.id, disposals: 0 }
      made.push(life)
      onScopeDispose(() => life.disposals++)
      return { record, life: () => life }
    }, { max, gcTime, autoClearUnused, autoMountAndUnMount: true })
    const store = use()

    // The model: each cached id with its entry and last use, and the scopes that hold or watch an id.
    const cached = new Map()
    const users = []
    let now = 0
    const exists = id => list.value.some(record => record.id === id)
    const inUse = id => users.some(user => user.id === id && (user.watching || user.life === cached.get(id)?.life))
    function take(id) {
      const life = store.find(id)?.life()
      expect(!!life).toBe(exists(id))
      if (cached.has(id)) expect(life).toBe(cached.get(id).life)
      if (life) cached.set(id, { life, used: now })
      return life
    }

    for (const { type, id, ms } of steps) {
      const before = new Set(cached.keys())
      if (type === 'get') take(id)
      if (type === 'mount' || type === 'watch') {
        const scope = effectScope()
        scope.run(use)
        const stop = type === 'watch' ? watchEffect(() => store.find(id)) : undefined
        users.push({ id, scope, watching: stop, life: stop ? take(id) : scope.run(() => take(id)) })
      }
      if (type === 'unmount' && users.length) {
        const index = id % users.length
        const [user] = users.splice(index, 1)
        user.watching?.()
        user.scope.stop()
        if (user.watching || user.life === cached.get(user.id)?.life) Object.assign(cached.get(user.id) ?? {}, { used: now })
        if (!users.length && autoClearUnused && gcTime === undefined) cached.clear()
      }
      if (type === 'remove') expect(store.remove(id)).toBe(cached.delete(id))
      if (type === 'clear') {
        store.clear()
        cached.clear()
      }
      if (type === 'delete') {
        list.value = list.value.filter(record => record.id !== id)
        cached.delete(id)
      }
      if (type === 'insert' && !exists(id)) list.value.push({ id, version })
      if (type === 'refetch') {
        version++
        list.value = list.value.map(({ id }) => ({ id, version }))
      }
      if (type === 'time') await vi.advanceTimersByTimeAsync(ms).then(() => now += ms)
      await settle()

      // A watcher brings its entry back.
      for (const user of users) {
        if (user.watching && exists(user.id) && !cached.has(user.id)) cached.set(user.id, { life: made.findLast(life => life.id === user.id), used: now })
      }
      const grew = [...cached.keys()].some(id => !before.has(id))
      const size = cached.size
      for (const [id, { used }] of cached) {
        const idleFor = inUse(id) ? 0 : now - used
        if (store.has(id)) {
          expect(idleFor).toBeLessThanOrEqual(2 * (gcTime ?? Infinity))
          continue
        }
        expect(inUse(id)).toBe(false)
        expect(size > max || idleFor >= gcTime).toBe(true)
        cached.delete(id)
      }
      if (grew && max !== undefined) expect(cached.size).toBeLessThanOrEqual(Math.max(max, [...cached.keys()].filter(inUse).length))

      expect(store.ids().sort()).toEqual([...cached.keys()].sort())
      expect(store.getUseCount()).toBe(users.length)
      for (const life of made) expect(life.disposals).toBe(cached.get(life.id)?.life === life ? 0 : 1)
      expect(doubled).toBe(false)
    }

    for (const user of users) user.watching?.()
    store.forEach(entry => expect(entry.record.version).toBe(version))
    clearCacheStores()
    vi.clearAllTimers()
    expect(made.filter(life => life.disposals !== 1)).toEqual([])
  }), { seed: 20, numRuns: 300 })
})
