import { mountSuspended, registerEndpoint } from '@nuxt/test-utils/runtime'
import { defineCacheStore as imported } from 'nuxt-cache-store/core'
import { createTestingRegistry } from 'nuxt-cache-store/testing'
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest'
import { GreetingCard } from '#components'

let registry
beforeEach(() => void (registry = createTestingRegistry()))

it('has one copy of the runtime, however it is imported', () => {
  expect(imported).toBe(defineCacheStore)
})

it('shares an entry between a test and its component, in the Nuxt app\'s context', async () => {
  const card = await mountSuspended(GreetingCard, { props: { name: 'Ada' } })
  expect([card.text(), useGreeting().ids(), useGreeting().getUseCount()]).toEqual(['Hello, Ada', ['Ada'], 1])
  useState('word').value = 'Hi'
  await card.setProps({ name: 'Bo' })
  expect(card.text()).toBe('Hi, Bo')
  card.unmount()
})

it('stubs a creator for mountSuspended', async () => {
  registry.stub(useGreeting, name => ({ text: `Stub ${name}` }))
  expect((await mountSuspended(GreetingCard, { props: { name: 'Ada' } })).text()).toBe('Stub Ada')
})

it('starts each registry afresh, with the module\'s options', () => {
  createTestingRegistry({ autoClearUnused: true })
  useGreeting().get('Ada').visits++
  useCart().get(1).count++
  expect(useGreeting().options().autoClearUnused).toBe(true)
  createTestingRegistry()
  expect([useGreeting().get('Ada').visits, useCart().get(1).count, useGreeting().options().autoClearUnused]).toEqual([0, 0, false])
})

it('does not count a use in a plugin or middleware', () => {
  useNuxtApp().runWithContext(useGreeting)
  expect(useGreeting().getUseCount()).toBe(0)
})

it('loads through $fetch', async () => {
  registerEndpoint('/api/remote/1', () => ({ title: 'One' }))
  expect((await useRemote().load(1)).data).toEqual({ title: 'One' })
})

it.each([
  ['a definition with no options', undefined, 2],
  ['one whose option is undefined', { staleTime: undefined }, 2],
  ['no definition that has its own', { staleTime: Infinity }, 1],
])('gives the defaults in nuxt.config to %s', async (_which, options, loads) => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const [loadRow, loadPage] = [vi.fn(async id => ({ id })), vi.fn(async () => [])]
  const useRows = defineDataStore(loadRow, options)
  const useList = defineListStore(useRows, loadPage, options)
  for (const wait of [0, 30_000, 31_000]) {
    vi.advanceTimersByTime(wait)
    await Promise.all([useRows().load(1), useList().load('all')])
    await registry.settle()
  }
  expect([loadRow.mock.calls.length, loadPage.mock.calls.length]).toEqual([loads, loads])
})
