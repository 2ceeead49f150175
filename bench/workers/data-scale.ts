// Times work on data stores and lists of one size. Arguments: the size, the repeats.
import { strictEqual } from 'node:assert'
import { effectScope, nextTick, watchEffect } from 'vue'
import { range } from '../app/shared/utils/records.ts'
import { median } from '../statistics.ts'
import { args, core } from './core.ts'

const [size, repeats] = args.map(Number) as [number, number]

const defineRows = (options?: object) => core.defineDataStore(async (id: number) => ({ id }), undefined, options)

/** A store whose entries each take `count` entries of another. */
function defineHub(count: number) {
  const useRow = defineRows()
  return core.defineDataStore(async () => 'hub', () => ({ rows: range(count).map(id => useRow().get(() => id)) }))
}

async function afterTrim() {
  for (let tick = 0; tick < 4; tick++) await nextTick()
}

/** Each sets the scene, and returns the part that is timed. */
const works: Record<string, (count: number) => Promise<() => Promise<void>>> = {
  async dependents(count) {
    const hubs = defineHub(count)()
    return async () => strictEqual((await hubs.load(1)).rows.at(-1)!.status, 'success')
  },
  async sharedDependents(count) {
    const useHub = defineHub(count)
    const posts = core.defineDataStore(async () => 'post', () => ({ hub: useHub().get(() => 1) }))()
    return async () => strictEqual((await Promise.all(range(count).map(posts.load)))[0]!.hub.rows.at(-1)!.status, 'success')
  },
  async chain(count) {
    const store = core.defineDataStore(
      (id: number) => id,
      ({ id }, own) => ({ next: own.get(() => Math.min(id! + 1, count - 1)) }),
      { max: 10 },
    )()
    effectScope().run(() => store.get(0))
    return async () => {
      for (const id of range(count)) void store.get(id).next.status
      await afterTrim()
      store.setData(-1, -1)
      await afterTrim()
      strictEqual(store.has(count - 1), true)
    }
  },
  async setData(count) {
    const store = defineRows({ max: count })()
    for (const id of range(count + 1)) store.setData(id, { id })
    await afterTrim()
    return async () => {
      for (const step of range(200)) {
        store.setData(-1 - step, { id: step })
        await afterTrim()
      }
      strictEqual(store.has(200), false)
    }
  },
  async loadMore(count) {
    const list = await core.defineListStore(defineRows(), (_filter: string, { cursor = 0 }) => {
      const length = cursor ? 50 : count
      return { items: range(length).map(index => ({ id: cursor + index })), next: cursor + length }
    })().load('all')
    let shown = 0
    watchEffect(() => shown = Math.min(list.ids.length, list.items.length))
    return async () => {
      for (const _page of range(10)) await list.loadMore()
      await nextTick()
      strictEqual(shown, count + 500)
    }
  },
}

async function time(work: string, count: number) {
  const run = await works[work]!(count)
  globalThis.gc!({ type: 'minor' })
  const start = performance.now()
  await run()
  const ms = performance.now() - start
  core.clearCacheStores()
  await nextTick()
  return ms
}

const times: Record<string, number> = {}
for (const work in works) {
  globalThis.gc!()
  // The same warm-up for every size.
  for (let round = 0; round < 4; round++) await time(work, 1000)
  const samples: number[] = []
  while (samples.length < repeats) samples.push(await time(work, size))
  times[work] = median(samples)
}
console.log(JSON.stringify(times))
