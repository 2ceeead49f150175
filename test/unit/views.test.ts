import { describe, expect, it, vi } from 'vitest'
import { computed, h, isReactive, isReadonly, isRef, nextTick, reactive, ref, shallowRef, toRefs } from 'vue'
import { defineCacheStore, reactiveToRefs, toComputed, toWritableComputed } from '../../src/runtime/index.ts'
import { mount, textComponent } from '../support/unit.ts'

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
  it.each([['reactive', reactive], ['plain', object => object]])('reactiveToRefs takes the reactive members of a %s object', (_kind, wrap) => {
    const count = ref(1)
    const refs = reactiveToRefs(wrap({ count, double: computed(() => count.value * 2), list: reactive([1]), plain: {}, text: 'a', method() {} }))
    expect(Object.keys(refs)).toEqual(['count', 'double', 'list'])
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
