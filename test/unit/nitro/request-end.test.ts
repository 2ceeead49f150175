// @vitest-environment node
// The end of a request takes no work for an entry that has nothing running, and still leaves it inert.
import { expect, it, vi } from 'vitest'
import { effect, getCurrentScope, onScopeDispose } from 'vue'
import { addHooks } from '../../../src/runtime/core/features.ts'
import { defineCacheStore, defineDataStore } from '../../../src/runtime/index.ts'
import { startServer } from '../../support/requests.ts'

const nextTurn = () => new Promise(resolve => setTimeout(resolve))

it('runs hooks only for the entries that have a clean-up or a load under way', async () => {
  const [ended, signals, dispose] = [[], {}, vi.fn()]
  const useData = defineDataStore((id, { signal }) => (signals[id] = signal, id === 'loading' ? new Promise(() => {}) : { id }))
  const useCache = defineCacheStore(id => (id === 'cleans up' && onScopeDispose(dispose), {}))
  await startServer().request(async ({ registry }) => {
    registry.features.push(store => addHooks(store, { ended: slot => ended.push(slot.id) }))
    await useData().load('loaded')
    useData().setData('put in', {})
    useData().get('loading')
    for (const id of ['plain', 'cleans up']) useCache().get(id)
  })
  await nextTurn()
  expect(ended).toEqual(['loading', 'cleans up'])
  expect([signals.loading.aborted, signals.loaded.aborted, dispose.mock.calls.length]).toEqual([true, false, 1])
})

it('starts no load for an entry that is read after the end', async () => {
  const loader = vi.fn(id => ({ id }))
  const [useData, useCache] = [defineDataStore(loader), defineCacheStore(cleanUp => (onScopeDispose(cleanUp[0]), {}))]
  let afterEnd
  await startServer().request(async () => {
    const store = useData()
    const entry = await store.load(1)
    useCache().get([() => void store.invalidate(1)])
    afterEnd = nextTurn().then(() => entry.data)
  })
  expect(await afterEnd).toEqual({ id: 1 })
  expect(loader).toHaveBeenCalledOnce()
})

it('stops an empty scope, and tells those who read an entry or the ids', async () => {
  let scope
  const told = []
  const [useTaken, useListed] = [defineCacheStore(() => (scope = getCurrentScope(), {})), defineCacheStore(() => ({}))]
  await startServer().request(() => {
    const [taken, listed] = [useTaken(), useListed()]
    listed.get(1)
    effect(() => listed.ids(), { scheduler: () => told.push('ids') })
    effect(() => taken.get(1), { scheduler: () => told.push('entry') })
  })
  await nextTurn()
  expect([scope.active, told]).toEqual([false, ['ids', 'entry']])
})
