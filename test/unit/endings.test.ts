// Entries end when they should, whatever a user's code does on the way.
import { createPinia, defineStore, getStores } from 'pinia'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { BaseTransition, computed, effectScope, h, nextTick, onScopeDispose, onUpdated, ref, watch, watchEffect } from 'vue'
import { cacheStorePlugin, clearCacheStores, defineCacheStore, defineRecordStore, defineStoreFamily, useEntryData } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualLoader, nextTurn } from '../support/loads.ts'
import { inScope, mount, settle, textComponent } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

const raise = () => {
  throw new Error('raised')
}

function mountWithPinia() {
  const pinia = createPinia()
  mount(() => () => null, pinia, cacheStorePlugin)
  return pinia
}

describe('an ended entry of a family', () => {
  it.each([
    ['$patch with an object', cart => cart.$patch({ owner: 'first' })],
    ['$patch with a function', cart => cart.$patch(state => state.owner = 'first')],
    ['a write into $state', cart => cart.$state.owner = 'first'],
    ['a new $state', cart => cart.$state = { owner: 'first' }],
    ['$reset', cart => cart.$reset()],
    ['$dispose', cart => cart.$dispose()],
  ])('does not reach the next one with %s', async (_how, write) => {
    const pinia = mountWithPinia()
    const carts = defineStoreFamily(id => defineStore(`cart/${id}`, {
      state: () => ({ owner: '' }),
      getters: { shout: state => state.owner.toUpperCase() },
      actions: { async finish(saving) {
        await saving
        write(this)
      } },
    }))()
    const saving = Promise.withResolvers()
    const ended = carts.get(1)
    const finishing = ended.finish(saving.promise)
    clearCacheStores()
    const next = carts.get(1)
    next.owner = 'second'
    saving.resolve()
    await finishing
    expect(pinia.state.value).toEqual({ 'cart/1': { owner: 'second' } })
    expect(getStores(pinia)).toEqual([next])
    expect(next.shout).toBe('SECOND')
    expect(ended.shout).toBe(ended.owner.toUpperCase())
  })

  it('keeps working on its own state, and leaves none in Pinia', async () => {
    const pinia = mountWithPinia()
    const carts = defineStoreFamily(id => defineStore(`cart/${id}`, { state: () => ({ n: 1 }), getters: { double: state => state.n * 2 } }))()
    const ended = carts.get(1)
    carts.clear()
    await nextTick()
    ended.$patch({ n: 4 })
    expect(ended.double).toBe(8)
    ended.$state = { n: 5 }
    expect(ended.$state).toEqual({ n: 5 })
    expect(pinia.state.value).toEqual({})
    expect(getStores(pinia)).toEqual([])
  })
})

describe('a throw in a user\'s code', () => {
  const cleanUps = {
    'a clean-up': () => onScopeDispose(raise),
    'a nested scope\'s clean-up': () => effectScope().run(() => onScopeDispose(raise)),
    'a watcher\'s clean-up': () => watchEffect(onCleanup => onCleanup(raise)),
  }
  const kinds = {
    'cache store': setup => defineCacheStore(setup),
    'family': setup => defineStoreFamily(id => defineStore(`f/${id}`, setup)),
  }

  describe.each(Object.entries(kinds))('of a %s', (_kind, define) => {
    it.each(Object.entries(cleanUps))('in %s is reported, and all of the entry ends', async (_where, addCleanUp) => {
      const pinia = mountWithPinia()
      const { calls, loader } = manualLoader()
      const useOther = defineCacheStore(() => ({}))
      const [source, watcher] = [ref(0), vi.fn()]
      const store = define(() => {
        addCleanUp()
        effectScope().run(() => watch(source, watcher))
        useOther().get(1)
        return { n: ref(0), load: useEntryData(context => loader(1, context)).refresh }
      })()
      store.get(1).n++
      store.remove(1)
      source.value++
      await nextTick()
      expect(takeWarnings().join()).toContain('raised')
      expect(calls[0].signal.aborted).toBe(true)
      expect(watcher).not.toHaveBeenCalled()
      expect(useOther().ids()).toEqual([])
      expect(pinia.state.value).toEqual({})
      expect(store.get(1).n).toBe(0)
      store.clear()
      takeWarnings()
    })
  })

  it.each([
    ['data', 'answer'],
    ['status', 'answer'],
    ['error', 'refuse'],
    ['status', 'refuse'],
  ])('in a sync watcher of %s lets load settle after an %s', async (member, outcome) => {
    const manual = manualDataStore(own => ({ stop: watch(own[member], raise, { flush: 'sync' }) }))
    const loading = manual.store.load(1).catch(() => {})
    await manual[outcome](1, 'value')
    await loading
    expect(manual.store.get(1).status).toBe(outcome === 'answer' ? 'success' : 'error')
    expect(takeWarnings().join()).toContain('raised')
  })

  it.each([['ids', store => store.ids()], ['has', store => store.has(1)]])('in a sync watcher of %s stops neither get nor clear', (_what, read) => {
    const store = defineCacheStore(() => ({}))()
    const stop = watch(() => read(store), raise, { flush: 'sync' })
    for (const id of [1, 2]) store.get(id)
    store.clear()
    stop()
    expect(store.ids()).toEqual([])
    expect(takeWarnings().join()).toContain('raised')
  })

  it('in getRecord comes at every read, keeps the entry, and stops when its cause does', async () => {
    const isBroken = ref(true)
    const store = defineRecordStore(() => isBroken.value ? raise() : { n: 1 }, record => ({ record }))()
    const expectEveryReadToThrow = (...reads) => [...reads, ...reads].forEach(read => expect(read).toThrow('raised'))
    expectEveryReadToThrow(() => store.get(1), () => store.find(1))
    isBroken.value = false
    const [entry, view] = [store.get(1), store.get(() => 1)]
    isBroken.value = true
    await nextTick()
    expectEveryReadToThrow(() => store.get(1), () => store.find(1), () => store.has(1), () => view.record)
    isBroken.value = false
    expect(store.get(1)).toBe(entry)
  })
})

describe('stores that use each other', () => {
  function definePair(optionsOfB?) {
    const useA = defineCacheStore(id => ({ b: useB().get(id) }))
    const useB = defineCacheStore(() => ({ a: useA() }), optionsOfB)
    return { useA, useB }
  }

  it('are both cleared when the page leaves', async () => {
    const { useA, useB } = definePair()
    inScope(() => useA().get(1)).stop()
    await nextTick()
    expect(useA().ids()).toEqual([])
    expect(useB().ids()).toEqual([])
  })

  it('are both cleared when they are families', async () => {
    mountWithPinia()
    const useA = defineStoreFamily(id => defineStore(`a/${id}`, () => useB().get(id) && {}))
    const useB = defineStoreFamily(id => defineStore(`b/${id}`, () => useA() && {}))
    inScope(() => useA().get(1)).stop()
    await nextTick()
    expect(useB().ids()).toEqual([])
  })

  it.each([
    ['a page', useB => inScope(useB).stop],
    ['mount', useB => useB().mount() ?? useB().unMount],
  ])('both stay while %s uses the other', async (_who, useOther) => {
    const { useA, useB } = definePair()
    const release = useOther(useB)
    inScope(() => useA().get(1)).stop()
    await nextTick()
    expect(useA().ids()).toEqual([1])
    release()
    await nextTick()
    expect(useA().ids()).toEqual([])
  })

  it('both stay when the other keeps its entries', async () => {
    const { useA } = definePair({ autoClearUnused: false })
    inScope(() => useA().get(1)).stop()
    await nextTick()
    expect(useA().ids()).toEqual([1])
  })

  it('both end when the other has a gcTime', async () => {
    vi.useFakeTimers()
    const { useA, useB } = definePair({ gcTime: 100 })
    inScope(() => useA().get(1)).stop()
    await vi.advanceTimersByTimeAsync(99)
    expect(useA().ids()).toEqual([1])
    await vi.advanceTimersByTimeAsync(101)
    expect(useA().ids()).toEqual([])
    expect(useB().ids()).toEqual([])
  })

  it('leave an entry that nobody has released, and what it uses', async () => {
    const useInner = defineCacheStore(() => ({}))
    const useOuter = defineCacheStore(id => ({ inner: useInner().get(id) }))
    useOuter().get(1)
    inScope(useInner).stop()
    await nextTick()
    expect(useInner().ids()).toEqual([1])
  })
})

describe('an awaited load', () => {
  async function leaveDuringLoad() {
    const manual = manualDataStore()
    const { stop } = inScope(() => manual.use().get(2))
    const loading = manual.store.load(() => 1).then(view => view.data)
    stop()
    await nextTick()
    return { ...manual, loading }
  }

  it('keeps its entry when the last user leaves, until it has been read', async () => {
    const { store, loading, answer, asked } = await leaveDuringLoad()
    expect(store.ids()).toEqual([1])
    await answer(1, 'data')
    expect(await loading).toBe('data')
    await nextTurn()
    expect(store.ids()).toEqual([])
    expect(asked()).toEqual([2, 1])
  })

  it('leaves its entry to a user that came meanwhile', async () => {
    const { store, use, answer } = await leaveDuringLoad()
    use().mount()
    await answer(1, 'data')
    inScope(() => use({ autoClearUnused: false })).stop()
    use({ autoClearUnused: false }).unMount()
    await nextTurn()
    expect(store.ids()).toEqual([1])
  })

  it('leaves its entry when the store had no user to lose', async () => {
    const { store, answer } = manualDataStore()
    store.load(1)
    await answer(1, 'data')
    await nextTurn()
    expect(store.ids()).toEqual([1])
  })

  it('of a view does not bring a removed entry back', async () => {
    const { store, asked } = manualDataStore()
    const loading = store.load(() => 1)
    store.remove(1)
    await loading
    expect(asked()).toEqual([1])
    expect(store.ids()).toEqual([])
  })
})

describe('a failed load', () => {
  async function setUp() {
    const manual = manualDataStore(undefined, { autoClearUnused: false })
    const Row = textComponent(() => {
      const entry = manual.use().get(() => 1)
      return () => entry.status
    })
    const first = mount(() => () => h(Row))
    await manual.refuse(1, 'down')
    return { ...manual, Row, first }
  }

  it('is tried again once for each new user of the entry', async () => {
    const { Row, first, calls, refuse, store } = await setUp()
    store.get(1)
    expect(calls).toHaveLength(1)
    first.unmount()
    const { text } = mount(() => () => [h(Row), h(Row)])
    expect(text()).toBe('pendingpending')
    await refuse(1, 'down')
    expect(text()).toBe('errorerror')
    expect(calls).toHaveLength(2)
    inScope(() => store.get(1))
    expect(calls).toHaveLength(3)
  })

  it('is not tried again by the child that shows the failure', async () => {
    const { store, refuse, calls } = manualDataStore()
    const Message = textComponent(() => () => store.get(1).error)
    const { text } = mount(() => () => store.get(1).status === 'error' ? h(Message) : 'loading')
    await refuse(1, 'down')
    expect(text()).toBe('down')
    expect(calls).toHaveLength(1)
  })
})

describe('the only user of a store', () => {
  function swapInTransition(createNext) {
    const use = defineCacheStore(() => ({ n: ref(0) }))
    const createUser = () => textComponent(() => use().get(1) && (() => use().get(1).n))
    const [First, Next, isFirst] = [createUser(), createNext(createUser), ref(true)]
    const leave = {}
    const { text } = mount(
      () => () =>
        h(BaseTransition, { mode: 'out-in', onLeave: (_element, done) => void (leave.finish = done) }, () =>
          h(isFirst.value ? First : Next),
        ),
    )
    use().get(1).n = 5
    isFirst.value = false
    return { use, text, leave }
  }

  it('hands its entries to the next one in an out-in transition', async () => {
    vi.useFakeTimers()
    const { text, leave } = swapInTransition(createUser => createUser())
    await vi.advanceTimersByTimeAsync(1000)
    leave.finish()
    await vi.advanceTimersByTimeAsync(1000)
    expect(text()).toBe('5')
    expect(vi.getTimerCount()).toBe(0)
  })

  it('frees them after the transition when the next one does not use the store', async () => {
    vi.useFakeTimers()
    const { use, leave } = swapInTransition(() => textComponent(() => () => ''))
    await vi.advanceTimersByTimeAsync(1000)
    leave.finish()
    await vi.advanceTimersByTimeAsync(100)
    expect(use().ids()).toEqual([])
  })

  it.each([
    ['its template', (use, id) => () => use().get(id.value) && null],
    ['a computed', (use, id) => {
      const entry = computed(() => use().get(id.value))
      return () => entry.value && null
    }],
    ['onUpdated', (use, id) => onUpdated(() => use().get(id.value)) ?? (() => id.value)],
  ])('counts once when it calls useX() in %s, and frees the store', async (_where, setup) => {
    const use = defineCacheStore(() => ({}))
    const id = ref(0)
    const { unmount } = mount(() => setup(use, id))
    while (id.value++ < 3) await nextTick()
    expect(use().getUseCount()).toBe(1)
    unmount()
    expect(use().ids()).toEqual([])
  })

  it('leaves an entry that another template still shows through the same computed', async () => {
    const use = defineCacheStore(() => ({ n: ref(0) }))
    const shared = computed(() => use().get(1))
    const [first, second] = [1, 2].map(() => mount(() => () => shared.value.n))
    shared.value.n = 5
    first.unmount()
    await nextTick()
    expect(second.text()).toBe('5')
  })

  it('frees what its setup makes after it was abandoned', async () => {
    const use = defineCacheStore(() => ({}))
    const scope = effectScope()
    scope.run(() => {
      const store = use()
      scope.stop()
      mount(() => () => null)
      store.get(1)
    })
    expect(use().ids()).toEqual([1])
    await nextTurn()
    expect(use().ids()).toEqual([])
  })
})

describe('max', () => {
  it.each([
    ['onUpdated', (store, id) => onUpdated(() => store.get(id.value)) ?? (() => id.value)],
    ['a computed that setup watches', (store, id) => watch(computed(() => store.get(id.value)), () => {}) && (() => null)],
  ])('frees the entries that %s took and no longer wants', async (_where, setup) => {
    const store = defineCacheStore(() => ({}), { max: 1 })()
    const id = ref(0)
    mount(() => setup(store, id))
    while (id.value++ < 3) await settle()
    await settle()
    expect(store.ids()).toEqual([4])
  })

  it('makes room when one template shows fewer rows', async () => {
    const store = defineCacheStore(id => ({ id }), { max: 5 })()
    const rows = ref(20)
    mount(() => () => Array.from({ length: rows.value }, (_, id) => store.get(id).id).join())
    await settle()
    rows.value = 0
    await settle()
    expect(store.ids()).toHaveLength(5)
  })
})

it('lets nobody change a stored id', () => {
  const store = defineRecordStore(id => ({ page: id.page++ }), () => ({}))()
  const caches = defineCacheStore(id => ({ page: id.page++ }))()
  for (const each of [store, caches]) {
    each.get({ page: 1 })
    each.ids()[0].page = 2
    each.forEach((_entry, id) => id.page = 3)
    expect(each.ids()).toEqual([{ page: 1 }])
  }
})
