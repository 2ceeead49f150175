import { mount } from '@vue/test-utils'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createSSRApp, h, inject, onScopeDispose, ref, watchEffect } from 'vue'
import {
  cacheStorePlugin, defineCacheStore, defineDataStore, defineRecordStore, inBatches, indexBy, watchRecordStore,
} from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { expectCode } from '../support/unit.ts'

const useName = defineCacheStore(() => ({ name: ref('real') }))

describe.each(['real', 'fake'])('settle, under %s timers,', (timers) => {
  it('waits for batches, their dependents, writes and the render', async () => {
    if (timers === 'fake') vi.useFakeTimers()
    onTestFinished(() => vi.useRealTimers())
    const registry = createTestingRegistry()
    const fetch = vi.fn(async ids => ids.map(id => ({ id, next: id < 200 ? id + 100 : undefined })))
    const use = defineDataStore(inBatches(fetch), ({ data }, own) => ({ next: own.get(() => data.value?.next) }))
    const wrapper = mount({ render: () => h('p', [1, 2].map(id => use().get(id).next.next.data?.id).join()) })
    await registry.settle()
    expect([wrapper.text(), fetch.mock.calls.length]).toEqual(['201,202', 3])
    use().mutate(201, { mayChangeId: true, request: () => use().load(7).then(() => ({ id: 'saved' })) })
    await registry.settle()
    expect(wrapper.text()).toBe('saved,202')
    wrapper.unmount()
  })
})

it('makes a registry while a sync watcher reads an index', () => {
  const byId = indexBy(ref([{ id: 1 }]))
  const seen = []
  const stop = watchEffect(() => seen.push(byId(1)), { flush: 'sync' })
  createTestingRegistry()
  stop()
  expect(seen).toEqual([{ id: 1 }])
})

it('ends the previous test\'s entries, counts, options and stubs', () => {
  const disposed = vi.fn()
  createTestingRegistry({ autoClearUnused: false }).stub(useName, () => ({ name: 'stub', none: onScopeDispose(disposed) }))
  useName().mount()
  expect(useName().get(1).name).toBe('stub')
  expect(useName().options().autoClearUnused).toBe(false)
  const registry = createTestingRegistry()
  expect(disposed.mock.calls.length).toBe(1)
  expect(useName().getUseCount()).toBe(0)
  expect(useName().get(1).name).toBe('real')
  expect(useName().options().autoClearUnused).toBe(true)
  registry.dispose()
  expect(useName().ids()).toEqual([])
})

it('stubs a record store with no source, also behind a handle that was taken before', () => {
  const registry = createTestingRegistry()
  const usePerson = defineRecordStore(id => id === 1 && {}, () => ({ name: 'real' }))
  const [early, roaming] = [usePerson(), watchRecordStore(() => undefined, () => ({}))]
  early.get(1)
  for (const store of [usePerson, roaming]) registry.stub(store, id => ({ name: `Person ${id}` }))
  expect(early.get(1).name).toBe('Person 1')
  expect(early.get(2).name).toBe('Person 2')
  expect(roaming.get(3).name).toBe('Person 3')
  expectCode(() => registry.stub(() => {}, () => ({})), 'not-a-store')
})

it('is a plugin for Vue Test Utils', () => {
  const useTheme = defineCacheStore(() => ({ theme: inject('theme') }))
  const wrapper = mount({ render: () => h('p', useTheme().get(1).theme) }, { global: { plugins: [createTestingRegistry()], provide: { theme: 'dark' } } })
  expect(wrapper.text()).toBe('dark')
})

it('brings the fallback registry back after a test of a server', () => {
  vi.stubGlobal('window', undefined)
  createSSRApp({}).use(cacheStorePlugin)
  vi.unstubAllGlobals()
  createTestingRegistry()
  expect(useName().get(1).name).toBe('real')
})
