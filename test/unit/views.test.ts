import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { computed, h, isReactive, isReadonly, isRef, nextTick, reactive, ref, shallowRef, toRefs } from 'vue'
import {
  clearCacheStores, defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily, indexBy, reactiveToRefs, toComputed, toWritableComputed,
} from '../../src/runtime/index.ts'
import { mount, settle, show, textComponent } from '../support/unit.ts'

const useNote = defineCacheStore((id) => {
  const text = ref('')
  return { text, label: computed(() => `${id}:${text.value}`) }
})

describe('a view', () => {
  it('follows a changed prop and a removed entry, and takes writes', async () => {
    let view, refs
    const Note = textComponent((props) => {
      view = useNote().get(() => props.id)
      refs = useNote().getRefs(() => props.id)
      return () => `${view.label} ${refs.label.value}`
    })
    const id = ref('a')
    const { text } = mount(() => () => h(Note, { id: id.value }))
    view.text = 'x'
    id.value = 'b'
    await nextTick()
    expect(text()).toBe('b: b:')
    refs.text.value = 'y'
    await nextTick()
    expect(text()).toBe('b:y b:y')
    expect(useNote().get('a').text).toBe('x')
    expect(useNote().get('b').text).toBe('y')
    useNote().remove('b')
    await nextTick()
    expect(text()).toBe('b: b:')
  })

  it('takes a ref, and makes its entry at once', async () => {
    const id = ref('a')
    const store = useNote()
    const views = [store.get(id), await store.load(id)]
    expect(store.ids()).toEqual(['a'])
    expect(store.has(id)).toBe(true)
    expect(store.find(id)).toEqual(store.get('a'))
    id.value = 'b'
    expect(views.map(view => view.label)).toEqual(['b:', 'b:'])
    expect(store.remove(id)).toBe(true)
  })

  it('behaves as the reactive object that it stands for', () => {
    class Note {
      text = 'a'
      spare = 1
    }
    const store = defineCacheStore(() => Object.defineProperty(new Note(), 'fixed', { value: 1 }))()
    const view = store.get(() => 1)
    expect(isReactive(view)).toBe(true)
    expect(isRef(view)).toBe(false)
    expect(view instanceof Note).toBe(true)
    expect('text' in view).toBe(true)
    expect('current' in view).toBe(false)
    expect(delete view.spare).toBe(true)
    expect({ ...view }).toEqual({ text: 'a' })
    expect(Object.hasOwn(view, 'fixed')).toBe(true)
    expect(Object.hasOwn(view, 'current')).toBe(false)
    toRefs(view).text.value = 'b'
    expect(store.get(1).text).toBe('b')
  })

  it('does not look its entry up to answer isRef', () => {
    const id = vi.fn(() => 1)
    isRef(useNote().get(id))
    expect(id).toHaveBeenCalledOnce()
  })
})

describe('a view\'s id', () => {
  it.each([['a date', () => ({ until: new Date(Math.random() * 1e12) })], ['an object of a class', () => new URL('http://localhost')]])(
    'is worked out once for each change, with %s', async (_kind, create) => {
      const [turn, loader] = [ref(0), vi.fn(async () => 'loaded')]
      const store = defineDataStore(loader)()
      const id = () => [turn.value, create()]
      const views = [store.get(id), store.get(id, { keepPrevious: true }), await store.load(id)]
      const seen = show(() => views.map(view => view.data).join())
      await settle()
      turn.value++
      await settle()
      expect([seen.at(-1), loader.mock.calls.length]).toEqual(['loaded,loaded,loaded', 6])
    })

  it('throws at each read while its getter does', () => {
    const post = ref({ id: 'a' })
    const view = useNote().get(() => post.value.id)
    post.value = undefined
    for (let read = 0; read < 2; read++) expect(() => view.label).toThrow(TypeError)
    post.value = { id: 'b' }
    expect(view.label).toBe('b:')
  })

  it('may have a ref inside', () => {
    const tab = ref('a')
    const store = defineCacheStore(id => ({ tab: computed(() => id.at[0]) }))()
    const [view, refs] = [store.get({ at: [tab] }), store.getRefs({ at: [tab] })]
    tab.value = 'b'
    expect([view.tab, refs.tab.value, store.ids()]).toEqual(['b', 'b', [{ at: ['a'] }, { at: ['b'] }]])
  })

  it('is still followed when the view is put in a ref or a reactive object', () => {
    const [id, held, state] = [ref('a'), ref(), reactive({})]
    state.view = held.value = useNote().get(id)
    id.value = 'b'
    expect([held.value.label, state.view.label]).toEqual(['b:', 'b:'])
  })
})

describe('after clearCacheStores', () => {
  let user
  it.each([
    ['refs', () => defineCacheStore(() => ({ name: ref(user) }))],
    ['plain values', () => defineCacheStore(() => ({ name: user }))],
    ['a reactive object', () => defineCacheStore(() => reactive({ name: user }))],
    ['a Pinia store', () => defineStoreFamily(id => defineStore(id, { state: () => ({ name: user }) }))],
  ])('an entry of %s shows the next user\'s values, however it was taken', async (_kind, define) => {
    user = 'ada'
    const use = define()
    const { text } = mount(() => {
      const removed = use().get('me')
      use().remove('me')
      const held = ref()
      held.value = use().get('me')
      const entries = [removed, use().get('me'), use().find('me')]
      const { name } = toRefs(use().get('me'))
      return () => [...entries, held.value].map(entry => entry.name).concat(name.value).join()
    }, createPinia())
    for (user of ['alan', 'grace']) {
      clearCacheStores()
      await nextTick()
      expect(text()).toBe(Array.from({ length: 5 }, () => user).join())
    }
    expect(use().get('me')).toBe(use().get('me'))
  })

  it('refs show and edit the next entry', () => {
    const { text } = useNote().getRefs('me')
    text.value = 'ada'
    clearCacheStores()
    expect(text.value).toBe('')
    text.value = 'alan'
    expect(useNote().get('me').label).toBe('me:alan')
  })

  it('an entry whose record is gone is empty', () => {
    const list = ref([{ id: 1, name: 'ada' }])
    const entry = defineRecordStore(indexBy(list), toRefs)().get(1)
    list.value = []
    clearCacheStores()
    expect({ ...entry }).toEqual({})
  })
})

describe('getRefs', () => {
  it('is memoised for each entry', () => {
    const store = useNote()
    const refs = store.getRefs(1)
    expect(store.getRefs(1)).toBe(refs)
    store.remove(1)
    expect(store.getRefs(1)).not.toBe(refs)
  })

  it('takes null members, and runs no computed', () => {
    const store = defineCacheStore(() => ({ nothing: null, broken: computed(() => {
      throw new Error('read')
    }) }))()
    for (const id of [1, () => 2]) {
      const refs = store.getRefs(id)
      expect(Object.keys(refs)).toEqual(['broken'])
      expect(() => refs.broken.value).toThrow('read')
    }
  })
})

describe('helpers', () => {
  it.each([['reactive', reactive], ['plain', object => object]])('reactiveToRefs takes all but the functions of a %s object', (_kind, wrap) => {
    const count = ref(1)
    const refs = reactiveToRefs(wrap({ count, double: computed(() => count.value * 2), list: reactive([1]), plain: {}, text: 'a', method() {} }))
    expect(Object.keys(refs)).toEqual(['count', 'double', 'list', 'plain', 'text'])
    expect(refs.text.value).toBe('a')
    refs.count.value = 2
    expect(count.value).toBe(2)
    expect(refs.double.value).toBe(4)
    expect(refs.list.value).toEqual([1])
  })

  it('toComputed and toWritableComputed follow the ref to a new object', () => {
    const source = shallowRef(reactive({ name: 'a' }))
    const [read, write] = [toComputed(source), toWritableComputed(source)]
    source.value = reactive({ name: 'b' })
    expect(read.name.value).toBe('b')
    expect(write.name.value).toBe('b')
    expect(isReadonly(read.name)).toBe(true)
    write.name.value = 'c'
    expect(source.value.name).toBe('c')
    expect(read.name.value).toBe('c')
  })
})
