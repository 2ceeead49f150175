import { createPinia, defineStore, setActivePinia } from 'pinia'
import { describe, expect, it } from 'vitest'
import { computed, h, nextTick, ref, toRaw, watch } from 'vue'
import { defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily, indexBy, useEntryData, useEntryState } from '../../src/runtime/index.ts'
import { openPage, startServer } from '../support/requests.ts'
import { collectGarbage, mount, settle, textComponent } from '../support/unit.ts'

const source = ref([{ id: 1 }, { id: 2 }])
function members() {
  watch(source, () => {})
  return { size: computed(() => source.value.length), state: useEntryState('n', () => 0), ...useEntryData(async () => 1) }
}

it.each([
  ['cache store', () => defineCacheStore(members, { max: 5 })],
  ['record store', () => defineRecordStore(indexBy(source), members)],
  ['family', () => defineStoreFamily(id => defineStore(`m/${id}`, members))],
])('collects an ended entry of a %s, and keeps a live one', async (_kind, define) => {
  setActivePinia(createPinia())
  const store = define()()
  const [ended, live] = [1, 2].map(id => store.getRefs(id).size.value && new WeakRef(toRaw(store.get(id))))
  await settle()
  store.remove(1)
  await collectGarbage()
  expect(ended.deref()).toBeUndefined()
  expect(live.deref() === toRaw(store.get(2))).toBe(true)
})

it('collects the registry and the entries of an ended request', async () => {
  const { request } = startServer()
  const use = defineRecordStore(indexBy(() => [{ id: 1 }]), members)
  const held = await request(async ({ registry }) => [new WeakRef(registry), new WeakRef(toRaw(await use().load(1)))])
  await collectGarbage()
  expect(held.map(reference => reference.deref())).toEqual([undefined, undefined])
})

describe('invalidate', () => {
  async function heapGrowth(work) {
    await collectGarbage()
    const before = process.memoryUsage().heapUsed
    await work()
    await collectGarbage()
    return process.memoryUsage().heapUsed - before
  }

  it('keeps nothing of 200,000 ids that were never held', async () => {
    openPage({ data: {} })()
    const store = defineDataStore(() => 1)()
    expect(await heapGrowth(async () => {
      for (let id = 0; id < 200_000; id++) await store.invalidate(`id ${id}`)
    })).toBeLessThan(1e6)
    expect(store.ids()).toEqual([])
  })

  it('keeps little of 100,000 ids that are put in under max: 100', async () => {
    openPage({ data: {} })()
    const store = defineDataStore(() => 1, undefined, { max: 100 })()
    expect(await heapGrowth(async () => {
      for (let id = 0; id < 100_000; id++) {
        store.setData(`id ${id}`, { id })
        await store.invalidate(`id ${id}`)
      }
    })).toBeLessThan(3e6)
    expect(store.ids()).toHaveLength(100)
  })
})

it('keeps the heap flat while 100,000 ids scroll by under max: 500', async () => {
  const use = defineCacheStore((id) => {
    const n = ref(id)
    return { n, label: computed(() => `Row ${n.value}`) }
  }, { max: 500 })
  const top = ref(0)
  const Row = textComponent((props) => {
    const row = use().get(() => top.value + props.id)
    return () => row.label
  })
  mount(() => () => Array.from({ length: 100 }, (_, id) => h(Row, { id })))

  async function heapAfterScrollingTo(end) {
    while (top.value < end) {
      top.value += 100
      await nextTick()
      await settle()
    }
    await collectGarbage()
    return process.memoryUsage().heapUsed
  }
  const early = await heapAfterScrollingTo(10_000)
  const late = await heapAfterScrollingTo(100_000)
  expect(use().ids().length).toBe(500)
  // The 90,000 entries in between take over 100 MB. A weak table that grows once can add 4.
  expect(late - early).toBeLessThan(10e6)
}, 120_000)
