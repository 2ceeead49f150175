// @vitest-environment node
import { createGlobalState } from '@vueuse/core'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { computed, nextTick, ref, toRef, watch } from 'vue'
import { groupBy } from '../../../src/runtime/index.ts'
import { defineStore, openRequest, openTwo, ownerName, useOwner, useUser } from '../../support/open-requests.ts'
import { startServer } from '../../support/requests.ts'
import { collectGarbage, expectCode } from '../../support/unit.ts'

/** Reads as a plugin or a middleware does. */
const readAs = (request, source) => request.app.runWithContext(() => source.value)

const over = source => computed(() => source.value)

describe.each([
  ['reads an entry', () => computed(() => ownerName())],
  ['reads a Pinia store', () => computed(() => useUser().name)],
  ['reads an index', (_, byKind = groupBy(() => [{ kind: 1, name: useUser().name }], 'kind')) => computed(() => byKind(1)[0].name)],
  ['reads another such computed', () => over(over(computed(ownerName)))],
  ['is in createGlobalState', (_, useGlobal = createGlobalState(() => computed(ownerName))) => toRef(() => useGlobal().value)],
])('a computed at module level that %s', (_kind, create) => {
  it('gives overlapping requests their own value, in setup and then anywhere', async () => {
    const [[ada, bob], shared] = [openTwo(), create()]
    expect(ada.run(() => shared.value)).toBe('Ada')
    expect(await bob.run(() => bob.underComponent(() => shared.value))).toBe('Bob')
    expect([ada, bob].map(({ run }) => run(() => shared.value))).toEqual(['Ada', 'Bob'])
  })

  it('gives a later request its own value anywhere', async () => {
    const [server, shared] = [startServer(), create()]
    for (const name of ['Ada', 'Bob', 'Cy']) {
      const request = openRequest(server, name)
      expect(request.run(() => shared.value)).toBe(name)
      await request.end()
    }
  })

  it('follows each request\'s own changes', () => {
    const [requests, shared] = [openTwo(), create()]
    requests.forEach(request => readAs(request, shared))
    requests[1].run(() => useOwner().get(1).name = useUser().name = 'Robert')
    expect(requests.map(request => readAs(request, shared))).toEqual(['Ada', 'Robert'])
  })

  it('gives nothing to code outside any request', async () => {
    const [[ada], shared] = [openTwo(), create()]
    readAs(ada, shared)
    expectCode(() => shared.value, 'shared-computed')
  })
})

describe('a computed at module level', () => {
  it('runs once for each request', () => {
    const getter = vi.fn(ownerName)
    const [requests, shared] = [openTwo(), computed(getter)]
    for (const request of [...requests, ...requests]) readAs(request, shared)
    expect(getter).toHaveBeenCalledTimes(2)
  })

  it('stays one for all if it reads nothing of a request', () => {
    const shared = computed(() => ({}))
    const [first, second] = openTwo().map(({ run }) => run(() => shared.value))
    expect(second).toBe(first)
  })

  it('never gets another request\'s value as its previous one', () => {
    const shared = computed((previous = '') => previous + ownerName())
    expect(openTwo().map(request => readAs(request, shared))).toEqual(['Ada', 'Bob'])
  })

  it('writes to the caller\'s own state', () => {
    const [[ada, bob], shared] = [openTwo(), computed({ get: ownerName, set: name => useOwner().get(1).name = name })]
    readAs(ada, shared)
    bob.run(() => shared.value = 'Robert')
    expect([readAs(ada, shared), readAs(bob, shared)]).toEqual(['Ada', 'Robert'])
  })

  it.each(['', 'Ada'])('is each request\'s own when it starts to read an entry later, from the value "%s"', (first) => {
    const [[ada, bob], isReady] = [openTwo(), ref(false)]
    const inner = computed(() => isReady.value ? ownerName() : first)
    const outer = over(inner)
    readAs(ada, outer)
    isReady.value = true
    expect([readAs(ada, outer), readAs(bob, outer), readAs(bob, inner)]).toEqual(['Ada', 'Bob', 'Bob'])
  })

  it('is refused if it has kept one request\'s entry', () => {
    const [ada, bob] = openTwo()
    const entry = ada.run(() => useOwner().get(1))
    const shared = computed(() => entry.name)
    readAs(ada, shared)
    expectCode(() => readAs(bob, shared), 'foreign-request')
  })

  it.each(['sync', 'pre'])('gives each request\'s %s watcher its own value, when another request changes an input', async (flush) => {
    const [server, greeting, seen] = [startServer(), ref('Hello'), []]
    const shared = computed(() => `${greeting.value} ${ownerName()}`)
    const requests = ['Ada', 'Bob', 'Cy'].map(name => openRequest(server, name))
    for (const { app } of requests) onTestFinished(app.runWithContext(() => watch(shared, text => seen.push(text), { flush })))
    requests[1].run(() => greeting.value = 'Bye')
    await nextTick()
    expect(seen.sort()).toEqual(['Bye Ada', 'Bye Bob', 'Bye Cy'])
  })

  it('is refused in a watcher\'s callback that may be another request\'s', async () => {
    const [[ada, bob], shared, signal] = [openTwo(), computed(ownerName), ref(0)]
    for (const request of [ada, bob]) readAs(request, shared)
    const read = vi.fn(() => expectCode(() => shared.value, 'shared-computed'))
    ada.run(() => watch(signal, read))
    bob.run(() => signal.value++)
    await nextTick()
    expect(read).toHaveReturned()
  })

  it('keeps no later request\'s value alive through an input at module level', async () => {
    const [server, input] = [startServer(), ref(0)]
    const shared = computed(() => ({ input: input.value, name: ownerName() }))
    const read = () => server.request(() => new WeakRef(shared.value))
    await read()
    const value = await read()
    await collectGarbage()
    expect([value.deref(), input.value]).toEqual([undefined, 0])
  })
})

describe('a request\'s own computed', () => {
  it('is refused, by its getter, in a queue that another request has started', () => {
    const [[ada, bob], own] = [openTwo(), computed(() => useUser().name)]
    readAs(ada, own)
    expectCode(() => bob.run(() => own.value), 'shared-computed', 'useUser', 'Fix: ')
    expect(bob.run(() => readAs(ada, own))).toBe('Ada')
  })

  it('keeps its value there with strict: false', () => {
    const [[ada, bob], own] = [openTwo({ strict: false }), computed(ownerName)]
    readAs(ada, own)
    expect(bob.run(() => own.value)).toBe('Ada')
  })

  it('keeps its value there if it is the getter of an option store', () => {
    const [ada, bob] = openTwo()
    const store = ada.run(defineStore('getters', { getters: { name: () => useUser().name } }))
    expect([ada, bob].map(({ run }) => run(() => store.name))).toEqual(['Ada', 'Ada'])
  })

  it('can be read by its own plugin\'s watcher, in a flush that another request has started', async () => {
    const [[ada, bob], own, signal] = [openTwo(), computed(ownerName), ref(0)]
    const read = vi.fn(() => own.value)
    readAs(ada, own)
    ada.registry.appScope.run(() => watch(signal, read))
    bob.run(() => signal.value++)
    await nextTick()
    expect(read).toHaveReturnedWith('Ada')
  })
})

it('runs no watcher of a computed when its request ends', async () => {
  const getter = vi.fn(() => useUser().name)
  const shared = computed(getter)
  const watcher = vi.fn()
  for (const request of openTwo()) {
    request.app.runWithContext(() => watch(shared, watcher, { flush: 'sync' }))
    await request.end()
  }
  expect([getter.mock.calls.length, watcher.mock.calls.length]).toEqual([2, 0])
})
