import { describe, expect, it, vi } from 'vitest'
import {
  computed, getCurrentInstance, getCurrentScope, h, inject, isReactive, nextTick,
  onErrorCaptured, onScopeDispose, reactive, ref, shallowReactive, toRaw, watch, watchEffect,
} from 'vue'
import { cacheStorePlugin, clearCacheStores, defineCacheStore } from '../../src/runtime/index.ts'
import { hasEffects } from '../../src/runtime/core/vue-internals.ts'
import { takeWarnings } from '../support/console.ts'
import { expectCode, inScope, mount, textComponent } from '../support/unit.ts'

const counter = (id) => {
  const count = ref(0)
  return { id, count, double: computed(() => count.value * 2) }
}

describe('entries', () => {
  it('are built once for each id, reactive, with no extra members', () => {
    const creator = vi.fn(counter)
    const store = defineCacheStore(creator)()
    const entry = store.get(1)
    entry.count = 2
    expect(store.get(1)).toBe(entry)
    expect(store.find(1)).toBe(entry)
    expect(isReactive(entry)).toBe(true)
    expect({ ...entry }).toEqual({ id: 1, count: 2, double: 4 })
    expect(store.get(2).count).toBe(0)
    expect(creator.mock.calls).toEqual([[1, store], [2, store]])
  })

  it('are shared by the handles of a definition, and by no other definition', () => {
    const use = defineCacheStore(counter, { name: 'same' })
    expect(use().get(1)).toBe(use({ autoClearUnused: false }).get(1))
    expect(defineCacheStore(counter, { name: 'same' })().get(1)).not.toBe(use().get(1))
  })

  it('can be listed, visited and ended through destructured methods', () => {
    const { get, has, ids, forEach, remove, clear } = defineCacheStore(counter)()
    const entries = ['a', 'b', 'c'].map(id => get(id))
    const visit = vi.fn()
    forEach(visit)
    expect(visit.mock.calls).toEqual([[entries[0], 'a'], [entries[1], 'b'], [entries[2], 'c']])
    expect(remove('b')).toBe(true)
    expect(remove('b')).toBe(false)
    expect(has('b')).toBe(false)
    expect(has('a')).toBe(true)
    expect(ids()).toEqual(['a', 'c'])
    clear()
    expect(ids()).toEqual([])
    expect(get('a')).not.toBe(entries[0])
  })

  it('are not brought back by a visit that removed them', () => {
    const store = defineCacheStore(counter)()
    store.get(1)
    store.get(2)
    store.forEach((_entry, id) => id === 1 && store.remove(2))
    expect(store.ids()).toEqual([1])
  })

  it('are loaded at once when they have no data', async () => {
    const store = defineCacheStore(counter)()
    expect(await store.load(1)).toBe(store.get(1))
  })

  it('stay plain handles inside reactive state', () => {
    const store = defineCacheStore(counter)()
    expect(reactive({ store }).store).toBe(store)
  })
})

describe('reactivity', () => {
  it('makes has and ids follow the store without creating anything', () => {
    const store = defineCacheStore(counter)()
    const has = computed(() => store.has(1))
    const ids = computed(() => store.ids())
    expect(has.value).toBe(false)
    expect(ids.value).toEqual([])
    store.get(1)
    expect(has.value).toBe(true)
    expect(ids.value).toEqual([1])
    store.remove(1)
    expect(has.value).toBe(false)
    expect(ids.value).toEqual([])
  })

  it('does not rerun a reader of one entry when others come and go', () => {
    const store = defineCacheStore(counter)()
    store.get(1)
    const read = vi.fn(() => store.has(1) && store.get(1))
    const reader = computed(read)
    void reader.value
    store.get(2)
    store.remove(2)
    void reader.value
    expect(read).toHaveBeenCalledOnce()
  })

  it.each(['remove', 'clear'])('moves templates to the new entry after %s', async (method) => {
    const store = defineCacheStore(counter)()
    store.get(1).count = 5
    const { text } = mount(() => () => store.get(1).count)
    store[method](1)
    await nextTick()
    expect(text()).toBe('0')
  })

  it('lets an entry use has and getUseCount in its computeds', () => {
    const store = defineCacheStore((id, own) => ({ facts: computed(() => [own.has(id), own.getUseCount()]) }))()
    store.mount()
    expect(store.get(1).facts).toEqual([true, 1])
  })
})

describe('a creator', () => {
  it('runs untracked, and leaves nothing in the caller\'s scope', async () => {
    const source = ref(0)
    const store = defineCacheStore(() => ({ start: source.value }))()
    const effect = vi.fn(() => store.get(1))
    const { result: effects } = inScope(() => {
      store.get(2)
      return hasEffects(getCurrentScope())
    })
    inScope(() => watchEffect(effect))
    source.value++
    await nextTick()
    expect(effect.mock.calls.length).toBe(1)
    expect(effects).toBe(false)
  })

  it('runs in no component, and gives the caller its component back', () => {
    const use = defineCacheStore(() => ({ instance: getCurrentInstance() }))
    const seen = []
    mount(() => {
      const before = getCurrentInstance()
      seen.push(use().get(1).instance, getCurrentInstance() === before)
      return () => seen.push(use().get(2).instance, getCurrentInstance() === before)
    })
    expect([...seen, getCurrentInstance()]).toEqual([null, true, null, true, null])
  })

  it('can inject what its app provides, whoever calls get', () => {
    let store
    const { app } = mount(() => {
      store = defineCacheStore(() => ({ theme: inject('theme') }))()
      return () => null
    }, cacheStorePlugin)
    app.provide('theme', 'dark')
    expect(store.get(1).theme).toBe('dark')
  })

  it('keeps its watchers after its first user unmounts, until the entry ends', async () => {
    const [source, first] = [ref(1), ref(true)]
    const [watcher, disposed] = [vi.fn(), vi.fn()]
    const use = defineCacheStore(() => {
      watch(source, watcher)
      onScopeDispose(disposed)
      return { double: computed(() => source.value * 2) }
    })
    const User = textComponent(() => {
      const entry = use().get(1)
      return () => entry.double
    })
    const { text } = mount(() => () => [first.value && h(User), h(User)])
    first.value = false
    await nextTick()
    source.value = 2
    await nextTick()
    expect(text()).toBe('4')
    expect(watcher.mock.calls.length).toBe(1)
    expect(disposed.mock.calls.length).toBe(0)
    use().remove(1)
    source.value = 3
    await nextTick()
    expect(watcher.mock.calls.length).toBe(1)
    expect(disposed.mock.calls.length).toBe(1)
  })

  it('does not give its watcher\'s error to the first user', () => {
    const source = ref(0)
    const captured = vi.fn(() => false)
    const use = defineCacheStore(() => ({ stop: watch(source, () => {
      throw new Error('mine')
    }, { flush: 'sync' }) }))
    const User = textComponent(() => use().get(1) && (() => ''))
    mount(() => {
      onErrorCaptured(captured)
      return () => h(User)
    })
    expect(() => source.value++).toThrow('mine')
    expect(captured).not.toHaveBeenCalled()
    expect(takeWarnings().join()).toContain('Unhandled error')
  })

  it('that throws leaves nothing behind, and is tried again', () => {
    const disposed = vi.fn()
    let broken = true
    const store = defineCacheStore(() => {
      onScopeDispose(disposed)
      if (broken) throw new Error('not yet')
      return {}
    })()
    expect(() => store.get(1)).toThrow('not yet')
    expect(store.ids()).toEqual([])
    expect(disposed.mock.calls.length).toBe(1)
    broken = false
    expect(store.get(1)).toEqual({})
  })

  it.each([
    ['async-creator', async () => ({})],
    ['bad-entry', () => {}],
    ['bad-entry', () => null],
    ['bad-entry', () => 5],
  ])('gets %s for a wrong result', (code, creator) => {
    const store = defineCacheStore(creator, { name: 'wrong' })()
    expectCode(() => store.get('x'), code, 'in store "wrong"', 'id "x"', 'Fix: ')
    expect(store.ids()).toEqual([])
  })

  it('that calls a composable which needs a component is told what to do', () => {
    const useI18n = () => {
      throw new SyntaxError('Must be called at the top of a `setup` function')
    }
    const useInner = defineCacheStore(useI18n, { name: 'labels' })
    const useOuter = defineCacheStore(id => useInner().get(id), { name: 'outer' })
    expect(() => useOuter().get(1)).toThrow(/^\[nuxt-cache-store\] setup-composable in store "labels".*top of a `setup` function.*\$i18n\.$/)
  })

  it('may return an object that is reactive already', () => {
    const members = shallowReactive({ n: 1 })
    const entry = defineCacheStore(() => members)().get(1)
    entry.n++
    expect([toRaw(entry) === toRaw(members), members.n]).toEqual([true, 2])
  })

  it('may need another entry in a computed that needs it back, but not while it runs', () => {
    const lazy = defineCacheStore((id, own) => ({ id, other: computed(() => own.get(1 - id).id) }))()
    expect(lazy.get(0).other).toBe(1)
    expect(lazy.get(1).other).toBe(0)

    const useA = defineCacheStore(id => ({ b: useB().get(id) }), { name: 'a' })
    const useB = defineCacheStore(id => ({ a: useA().get(id) }))
    const useOuter = defineCacheStore(id => ({ a: useA().get(id) }), { name: 'outer' })
    expectCode(() => useOuter().get(Number.NaN), 'cycle', ': a(NaN) -> (NaN) -> a(NaN).')
    expect(useA().ids()).toEqual([])
    expect(useB().ids()).toEqual([])
  })

  it('may build other ids of its own store', () => {
    const store = defineCacheStore((n, own) => ({ sum: n && n + own.get(n - 1).sum }))()
    expect(store.get(3).sum).toBe(6)
    expect(store.ids()).toEqual([0, 1, 2, 3])
  })
})

describe('ending entries', () => {
  it('goes on after a clean-up throws', () => {
    const disposed = []
    const store = defineCacheStore(id => ({ none: onScopeDispose(() => {
      disposed.push(id)
      throw new Error(`clean-up ${id}`)
    }) }))()
    store.get(1)
    store.get(2)
    store.clear()
    expect(disposed).toEqual([1, 2])
    expect(store.ids()).toEqual([])
    expect(takeWarnings()).toEqual(['Error: clean-up 1', 'Error: clean-up 2'])
  })

  it('keeps an entry that a clean-up made in the place of a removed one', () => {
    const store = defineCacheStore((id, own) => ({ none: id === 1 && onScopeDispose(() => own.remove(2) && own.get(2)) }))()
    store.get(1)
    store.get(2)
    store.clear()
    expect(store.ids()).toEqual([2])
  })

  it('covers every store with clearCacheStores', () => {
    const stores = [defineCacheStore(counter)(), defineCacheStore(counter)()]
    for (const store of stores) store.get(1)
    clearCacheStores()
    expect(stores.map(store => store.ids())).toEqual([[], []])
  })
})
