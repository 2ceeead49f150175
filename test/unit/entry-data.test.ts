import { describe, expect, it, vi } from 'vitest'
import { inject, nextTick, ref, watchEffect } from 'vue'
import { cacheStorePlugin, defineCacheStore, useEntryData, useEntryState } from '../../src/runtime/index.ts'
import { expectCode, inScope, mount, settle } from '../support/unit.ts'

/** A store whose loads the test settles by hand. */
function setUp() {
  const calls = []
  const store = defineCacheStore(id => useEntryData(({ signal }) => {
    calls.push({ id, signal, ...Promise.withResolvers() })
    return calls.at(-1).promise
  }))()
  return { store, calls }
}

describe('useEntryData', () => {
  it('loads once for each id, in parallel, and get does not wait', async () => {
    const { store, calls } = setUp()
    const loads = [store.load(1), store.load(1), store.load(2)]
    expect(calls.map(call => call.id)).toEqual([1, 2])
    expect(store.get(1).status).toBe('pending')
    expect(store.get(1).data).toBeUndefined()
    for (const call of calls) call.resolve(`data ${call.id}`)
    expect((await Promise.all(loads)).map(entry => [entry.data, entry.status])).toEqual([['data 1', 'success'], ['data 1', 'success'], ['data 2', 'success']])
    await store.load(1)
    store.remove(1)
    expect(calls.length).toBe(2)
    expect(calls[0].signal.aborted).toBe(false)
  })

  it('waits for every load of an entry', async () => {
    const slow = Promise.withResolvers()
    const done = vi.fn()
    defineCacheStore(() => ({ a: useEntryData(() => 1), b: useEntryData(() => slow.promise) }))().load(1).then(done)
    await settle()
    expect(done).not.toHaveBeenCalled()
    slow.resolve(2)
    await settle()
    expect(done.mock.calls[0][0]).toMatchObject({ a: { data: 1 }, b: { data: 2 } })
  })

  it('shares one load between two calls with one key, and no others', async () => {
    const entry = await defineCacheStore(() => ({
      first: useEntryData('key', () => 'first'),
      again: useEntryData('key', () => 'again'),
      keyless: useEntryData(() => 'keyless'),
      other: useEntryData('other', () => 'other'),
      last: useEntryData(() => 'last'),
    }))().load(1)
    expect(Object.values(entry).map(load => load.data)).toEqual(['first', 'first', 'keyless', 'other', 'last'])
  })

  it('does not start a second load for a load that is being tried again, or keep a failure past the entry\'s end', async () => {
    const { store, calls } = setUp()
    store.get(1)
    calls[0].reject('down')
    await settle()
    const retries = [store.load(1), store.load(1)]
    inScope(() => store.get(1))
    store.remove(1)
    expect((await Promise.all(retries))[0].status).toBe('idle')
    expect(calls).toHaveLength(2)
  })

  it('calls no handler for a refresh that an abort listener has replaced', () => {
    const { store, calls } = setUp()
    const entry = store.get(1)
    calls[0].signal.addEventListener('abort', () => entry.refresh())
    entry.refresh()
    expect(calls).toHaveLength(2)
    expect(calls[1].signal.aborted).toBe(false)
  })

  it('rejects load with the failure, and retries at the next load', async () => {
    const { store, calls } = setUp()
    const failure = new Error('down')
    const first = store.load(1)
    calls[0].reject(failure)
    await expect(first).rejects.toBe(failure)
    expect(store.get(1)).toMatchObject({ status: 'error', error: failure })
    const retries = [store.load(1), store.load(1)]
    calls[1].resolve('up')
    expect((await Promise.all(retries))[1]).toMatchObject({ status: 'success', error: undefined, data: 'up' })
    expect(calls.length).toBe(2)
  })

  it('takes a handler that throws at once as a failure', async () => {
    const store = defineCacheStore(() => useEntryData(() => {
      throw new Error('at once')
    }))()
    await expect(store.load(1)).rejects.toThrow('at once')
  })

  it.each(['resolve', 'reject'])('lets the latest refresh win over an earlier load that goes on to %s', async (outcome) => {
    const { store, calls } = setUp()
    const loading = store.load(1)
    const refreshing = store.get(1).refresh()
    calls[0][outcome]('old')
    await settle()
    expect(calls[0].signal.aborted).toBe(true)
    expect(store.get(1).status).toBe('pending')
    calls[1].resolve('new')
    await refreshing
    expect((await loading).data).toBe('new')
  })

  it('keeps the data through a refresh that fails, which does not reject', async () => {
    const { store, calls } = setUp()
    const entry = store.get(1)
    calls[0].resolve('kept')
    await settle()
    const refreshing = entry.refresh()
    calls[1].reject('down')
    await refreshing
    expect(entry).toMatchObject({ data: 'kept', status: 'error', error: 'down' })
  })

  it('aborts when the entry ends, and lets those who wait go on', async () => {
    const { store, calls } = setUp()
    const loading = store.load(1)
    store.remove(1)
    const entry = await loading
    calls[0].resolve('late')
    await entry.refresh()
    expect(calls.length).toBe(1)
    expect(calls[0].signal.aborted).toBe(true)
    expect(entry.status).toBe('idle')
    expect(entry.data).toBeUndefined()
    expect(store.has(1)).toBe(false)
  })

  it('runs the handler in its app and untracked, also on a refresh', async () => {
    const source = ref(0)
    const use = defineCacheStore(() => useEntryData(() => inject('api') + source.value))
    mount(() => () => null, cacheStorePlugin).app.provide('api', 'v')
    const entry = await use().load(1)
    const effect = vi.fn(() => [entry.refresh(), use().load(1)])
    const stop = watchEffect(effect)
    await settle()
    source.value++
    await nextTick()
    expect(entry.data).toBe('v0')
    expect(effect.mock.calls.length).toBe(1)
    stop()
  })
})

describe('useEntryState', () => {
  it('is one ref for each entry and key, which starts afresh after remove', () => {
    const store = defineCacheStore(() => ({ a: useEntryState('n', () => ref(1)), b: useEntryState('n', () => 9), none: useEntryState('none') }))()
    store.get(1).a++
    expect({ ...store.get(1) }).toEqual({ a: 2, b: 2, none: undefined })
    expect(store.get(2).a).toBe(1)
    store.remove(1)
    expect(store.get(1).a).toBe(1)
  })

  it('belongs to the innermost creator', () => {
    const store = defineCacheStore((id, own) => ({ n: useEntryState('n', () => id), next: id < 2 && own.get(id + 1) }))()
    expect(store.get(0).next.next.n).toBe(2)
  })
})

it('refuses both composables outside a creator, or with the wrong arguments', () => {
  expectCode(() => useEntryState('n', () => 1), 'outside-creator', 'useEntryState()')
  expectCode(() => useEntryData(() => 1), 'outside-creator', 'useEntryData()')
  for (const creator of [() => useEntryState(() => 1), () => useEntryState('n', 1), () => useEntryData('key'), () => useEntryData(7, () => 1)]) {
    expectCode(() => defineCacheStore(creator, { name: 'x' })().get(1), 'bad-argument', '"x"', 'Write useEntry')
  }
})
