import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, h, isReactive, markRaw, nextTick, onScopeDispose, reactive, ref, shallowRef, toRefs, triggerRef } from 'vue'
import { defineCacheStore, defineRecordStore, indexBy, watchRecordStore } from '../../src/runtime/index.ts'
import { defaultRegistry, setDefaultRegistry } from '../../src/runtime/core/registry.ts'
import { expectCode, inScope, mount, textComponent } from '../support/unit.ts'

const people = () => [{ id: 1, name: 'a' }, { id: 2, name: 'b' }]
const creator = person => ({ ...toRefs(person), note: ref(''), upper: computed(() => person.name.toUpperCase()) })

function setUp(list = ref(people())) {
  return { list, store: defineRecordStore(indexBy(list), creator)() }
}

describe('a record store', () => {
  it('gives the creator a reactive record whose writes reach the source', () => {
    const list = ref(people())
    const spy = vi.fn(creator)
    const store = defineRecordStore(id => list.value.find(person => person.id === id), spy)()
    store.get(1).name = 'z'
    expect(list.value[0].name).toBe('z')
    expect(store.get(1).upper).toBe('Z')
    expect(isReactive(spy.mock.calls[0][0])).toBe(true)
    expect(spy.mock.calls[0][1]).toEqual(store)
  })

  it('throws for a missing record, where find gives undefined until it arrives', async () => {
    const { list, store } = setUp()
    for (const ask of [() => store.get(99), () => store.getRefs(99), () => store.get(() => 99)]) {
      expect(ask).toThrow(expect.objectContaining({
        message: 'defineRecordStore(): Record id "99" not found.',
        code: 'record-not-found',
        cause: expect.objectContaining({ message: expect.stringMatching(/id 99\. Fix: .*find/) }),
      }))
    }
    expect(() => store.get('x')).toThrow('id "x" not found')
    expect(() => store.get({ a: [1] })).toThrow('id "{"a":[1]}" not found')
    await expect(store.load(99)).rejects.toThrow('not found')
    const found = computed(() => store.find(99)?.upper)
    expect(found.value).toBeUndefined()
    expect(store.ids()).toEqual([])
    list.value.push({ id: 99, name: 'c' })
    expect(found.value).toBe('C')
    expect(store.ids()).toEqual([99])
  })

  it('keeps entries and their state through a refetch', async () => {
    const { list, store } = setUp()
    const entry = store.get(1)
    entry.note = 'mine'
    list.value = [{ id: 1, name: 'new' }]
    await nextTick()
    expect(store.get(1)).toBe(entry)
    expect(entry.upper).toBe('NEW')
    expect(entry.note).toBe('mine')
    entry.name = 'edited'
    expect(list.value[0].name).toBe('edited')
  })

  it('ends the entry of a record that is deleted while on screen', async () => {
    const list = ref(people())
    const disposed = vi.fn()
    const use = defineRecordStore(indexBy(list), person => ({ ...creator(person), none: onScopeDispose(disposed) }))
    const Row = textComponent(props => () => use().get(props.id).upper)
    const { text } = mount(() => () => list.value.map(({ id }) => h(Row, { id, key: id })))
    const held = use().get(1)
    list.value.shift()
    expect(use().has(1)).toBe(false)
    expect(use().ids()).toEqual([2])
    expect(use().find(1)).toBeUndefined()
    expect(use().get(1)).toEqual(held)
    await nextTick()
    expect(text()).toBe('B')
    expect(held.upper).toBe('A')
    expect(disposed.mock.calls.length).toBe(1)
    expect(() => use().get(1)).toThrow('not found')
  })

  it('keeps the entry of a record that is taken out and put back at once', async () => {
    const { list, store } = setUp()
    const entry = store.get(1)
    const record = list.value.shift()
    expect(store.has(1)).toBe(false)
    list.value.push(record)
    await nextTick()
    expect(store.has(1)).toBe(true)
    expect(store.get(1) === entry).toBe(true)
  })

  it('ends each deleted record\'s entry, flush after flush, and one that an ending deletes', async () => {
    const list = ref([1, 2, 3, 4].map(id => ({ id })))
    const ended = []
    const store = defineRecordStore(indexBy(list), ({ id }) => {
      onScopeDispose(() => ended.push(id) && id === 2 && list.value.pop())
      return {}
    })()
    for (const id of [1, 2, 3, 4]) store.get(id)
    for (const [ids, expected] of [[[1, 2, 3, 4], []], [[2, 3, 4], [1]], [[3, 4], [1, 2, 4]]]) {
      list.value = ids.map(id => ({ id }))
      await nextTick()
      expect(ended).toEqual(expected)
    }
  })

  it('shows a computed the keys of its record as they change', () => {
    const list = ref(people())
    const entry = defineRecordStore(indexBy(list), person => ({ keys: computed(() => Object.keys(person).join()) }))().get(1)
    expect(entry.keys).toBe('id,name')
    list.value[0].age = 3
    expect(entry.keys).toBe('id,name,age')
    list.value = [{ id: 1 }]
    expect(entry.keys).toBe('id')
  })

  it('enters its app once for a refetch through indexBy, and not for each entry', async () => {
    const { list, store } = setUp()
    const runWithContext = vi.fn(fn => fn())
    defaultRegistry().app = { runWithContext }
    store.get(1)
    store.get(2)
    runWithContext.mockClear()
    list.value = people()
    await nextTick()
    expect(runWithContext).toHaveBeenCalledOnce()
  })

  it('leaves an ended entry with its latest record, though nobody read that', async () => {
    const { list, store } = setUp()
    const [deleted, removed] = [store.get(1), store.get(2)]
    list.value = [{ id: 1, name: 'later' }, list.value[1]]
    await nextTick()
    store.remove(2)
    list.value = [{ id: 2, name: 'other user' }]
    await nextTick()
    expect(deleted.name).toBe('later')
    expect(removed.name).toBe('b')
  })

  it('keeps a view\'s last values after deletion, and recovers', async () => {
    const { list, store } = setUp()
    const id = ref(1)
    const view = store.get(id)
    const { text } = mount(() => () => view.upper)
    list.value = []
    await nextTick()
    expect(text()).toBe('A')
    expect(store.has(1)).toBe(false)
    list.value = [{ id: 1, name: 'back' }]
    await nextTick()
    expect(text()).toBe('BACK')
    expect(store.has(1)).toBe(true)
  })

  it('tells a reader that saw the record go, before its entry ended, when it returns', async () => {
    const { list, store } = setUp()
    const found = computed(() => store.find(1)?.name)
    expect(found.value).toBe('a')
    list.value = []
    expect(found.value).toBeUndefined()
    await nextTick()
    list.value = people()
    expect(found.value).toBe('a')
  })

  it('never shows a view the values of its previous id', () => {
    const { store } = setUp()
    const id = ref(1)
    const view = store.get(id)
    id.value = 99
    expect(() => view.upper).toThrow('"99" not found')
  })

  it.each([['plain', record => record], ['markRaw', markRaw]])('shows triggerRef on a shallow source of %s records', (_kind, wrap) => {
    const list = shallowRef()
    const store = defineRecordStore(indexBy(list), person => ({ upper: computed(() => person.name.toUpperCase()) }))()
    expect(store.find(1)).toBeUndefined()
    list.value = people().map(wrap)
    expect(store.get(1).upper).toBe('A')
    list.value[0].name = 'raw'
    triggerRef(list)
    expect(store.get(1).upper).toBe('RAW')
  })

  it('shows an edit through the entry of a shallow source', () => {
    const { list, store } = setUp(shallowRef(people()))
    expect(store.get(1).upper).toBe('A')
    store.get(1).name = 'edit'
    expect(store.get(1).upper).toBe('EDIT')
    expect(list.value[0].name).toBe('edit')
  })

  it('reruns no other entry when the list changes', () => {
    const list = ref(people())
    const derive = vi.fn(person => person.name)
    const store = defineRecordStore(indexBy(list), person => ({ name: computed(() => derive(person)) }))()
    void store.get(1).name
    list.value.pop()
    void store.get(1).name
    expect(derive).toHaveBeenCalledOnce()
  })

  it('reruns no reader of the whole record when getRecord runs again and finds the same one', () => {
    const list = ref(people())
    const copy = vi.fn(person => ({ ...person }))
    const entry = defineRecordStore(id => list.value.find(person => person.id === id), person => ({ copy: computed(() => copy(person)) }))().get(1)
    void entry.copy
    list.value = [...list.value]
    void entry.copy
    expect(copy).toHaveBeenCalledOnce()
  })

  it.each([['text', 'a'], ['a ref', ref({})], ['a promise', Promise.resolve({})]])('refuses %s as a record', (_kind, record) => {
    expectCode(() => defineRecordStore(() => record, creator, { name: 'odd' })().get(4), 'bad-record', '"odd"', 'id 4')
  })

  it('does not count getRecord as a user of another store', async () => {
    const useSource = defineCacheStore(id => ({ id, name: 'a' }))
    const use = defineRecordStore(id => useSource().get(id), creator)
    inScope(() => use().get(1)).stop()
    inScope(useSource)
    await nextTick()
    expect(useSource().getUseCount()).toBe(1)
    expect(defaultRegistry().appScope).toBeUndefined()
  })
})

describe('indexBy', () => {
  it('reads the list once for all ids, and not again for an edit', () => {
    const list = ref(people())
    const source = vi.fn(() => list.value)
    const byId = indexBy(source)
    byId(1).name = 'edit'
    expect([byId(1), byId(2), byId(3), source.mock.calls.length]).toEqual([...list.value, undefined, 1])
    list.value[0].id = 3
    expect(byId(1)).toBeUndefined()
    expect(byId(3).name).toBe('edit')
  })

  it('takes another key, compares it as an id, skips holes and lets the first of two win', () => {
    const list = [null, { at: [1, 2], n: 1 }, { at: [1, 2], n: 2 }]
    expect(indexBy(list, 'at')([1, 2]).n).toBe(1)
  })

  it('takes a getter of a ref', () => {
    expect(indexBy(() => ref(people()))(2).name).toBe('b')
  })

  it('has one index for each app', () => {
    const source = vi.fn(people)
    const byId = indexBy(source)
    const first = byId(1)
    setDefaultRegistry(undefined)
    expect(byId(1)).not.toBe(first)
  })

  it('refuses a source that is no list at every read, and recovers', () => {
    const list = ref(people())
    const byId = indexBy(list)
    byId(1)
    list.value = { items: [] }
    expectCode(() => byId(1), 'bad-source')
    expectCode(() => byId(1), 'bad-source')
    list.value = people()
    expect(byId(1)).toBe(list.value[0])
  })
})

describe('watchRecordStore', () => {
  it('ends with the Pinia store that returns it, and is not its state', () => {
    const disposed = vi.fn()
    const pinia = createPinia()
    const owner = defineStore('people', () => {
      const list = ref(people())
      return { list, info: watchRecordStore(indexBy(list), person => ({ ...creator(person), none: onScopeDispose(disposed) })) }
    })(pinia)
    expect(owner.info.get(1).upper).toBe('A')
    expect(Object.keys(pinia.state.value.people)).toEqual(['list'])
    owner.$dispose()
    expect(disposed.mock.calls.length).toBe(1)
    expect(defaultRegistry().stores.size).toBe(0)
  })

  it('has the whole handle at module level, where it follows the current app and is no user', async () => {
    const store = watchRecordStore(indexBy(ref(people())), creator, { autoMountAndUnMount: true })
    expect(Object.keys(store).sort()).toEqual(Object.keys(setUp().store).sort())
    expect(reactive({ store }).store).toBe(store)
    const { result: entry } = inScope(() => store.get(1))
    expect(store.get(1) === entry).toBe(true)
    expect(store.getUseCount()).toBe(0)
    expect(store.options().autoMountAndUnMount).toBe(true)
    setDefaultRegistry(undefined)
    expect(store.ids()).toEqual([])
  })

  it('is at module level when the build says so, whatever scope is current', () => {
    const { result: store, stop } = inScope(() => watchRecordStore(indexBy(ref(people())), creator, undefined, 'file#store'))
    store.get(1)
    stop()
    expect(store.ids()).toEqual([1])
  })
})
