import { mount } from '@vue/test-utils'
import { expect, it, vi } from 'vitest'
import { createSSRApp, h, inject, onScopeDispose, ref } from 'vue'
import { cacheStorePlugin, defineCacheStore, defineRecordStore, watchRecordStore } from '../../src/runtime/index.ts'
import { createTestingRegistry } from '../../src/runtime/testing/index.ts'
import { expectCode } from '../support/unit.ts'

const useName = defineCacheStore(() => ({ name: ref('real') }))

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
