import { createTestingPinia } from '@pinia/testing'
import { createPinia, defineStore, getStores, setActivePinia, storeToRefs } from 'pinia'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, h, nextTick, ref, toRaw } from 'vue'
import { cacheStorePlugin, clearCacheStores, defineStoreFamily } from '../../src/runtime/index.ts'
import { expectCode, mount, textComponent } from '../support/unit.ts'

let pinia
beforeEach(() => void setActivePinia(pinia = createPinia()))

const styles = {
  option: id => defineStore(`cart/${id}`, {
    state: () => ({ count: 0 }),
    getters: { double: state => state.count * 2 },
    actions: { add() {
      this.count++
    } },
  }),
  setup: id => defineStore(`cart/${id}`, () => {
    const count = ref(0)
    return { count, double: computed(() => count.value * 2), add: () => void count.value++, $reset: () => count.value = 0 }
  }),
}

describe.each(Object.entries(styles))('a family of %s stores', (_style, defineCart) => {
  const useCart = defineStoreFamily(defineCart, { name: 'carts' })

  it.each([['entry', 1], ['view', () => 1]])('gives a real Pinia store as an %s', async (_what, id) => {
    const cart = useCart().get(id)
    const [subscriber, onAction] = [vi.fn(), vi.fn()]
    cart.$subscribe(subscriber)
    cart.$onAction(onAction)
    cart.add()
    await nextTick()
    cart.$patch({ count: 5 })
    expect(storeToRefs(cart).double.value).toBe(10)
    expect(useCart().getRefs(id).double.value).toBe(10)
    expect(useCart().get(2).count).toBe(0)
    expect(subscriber.mock.calls.length).toBe(2)
    expect(onAction.mock.calls.length).toBe(1)
    expect(toRaw(useCart().get(1))).toBe(toRaw(defineCart(1)()))
    cart.$reset()
    expect(pinia.state.value['cart/1']).toEqual({ count: 0 })
  })

  it('gets the plugins of its own app\'s Pinia', () => {
    let carts
    const own = createPinia().use(({ store }) => ({ tag: `tag ${store.$id}` }))
    mount(() => (carts = useCart()) && (() => null), own, cacheStorePlugin)
    setActivePinia(pinia)
    expect(carts.get(1).tag).toBe('tag cart/1')
  })

  it('works with createTestingPinia', () => {
    createTestingPinia({ createSpy: vi.fn, initialState: { 'cart/1': { count: 3 } } })
    const cart = useCart().get(1)
    cart.add()
    expect(cart.count).toBe(3)
    expect(cart.add.mock.calls.length).toBe(1)
  })

  it.each([
    ['remove', () => useCart().remove(1)],
    ['clearCacheStores', clearCacheStores],
    ['$dispose', () => useCart().get(1).$dispose()],
  ])('leaves nothing in Pinia after %s, and starts afresh', async (_how, end) => {
    const cart = useCart().get(1)
    cart.add()
    end()
    expect(useCart().has(1)).toBe(false)
    expect(getStores(pinia)).toEqual([])
    expect(Object.keys(pinia.state.value)).toEqual(['cart/1'])
    await nextTick()
    expect(pinia.state.value).toEqual({})
    expect(useCart().get(1).count).toBe(0)
  })

  it('starts afresh when a template fetches a removed entry in the same flush', async () => {
    const Cart = textComponent(() => () => useCart().get(1).double)
    const { text } = mount(() => () => h(Cart), pinia)
    useCart().get(1).add()
    await nextTick()
    useCart().remove(1)
    await nextTick()
    expect(text()).toBe('0')
    expect(pinia.state.value).toEqual({ 'cart/1': { count: 0 } })
  })

  it('refuses two ids that give one Pinia id, and keeps the first', () => {
    useCart().get([7]).add()
    expectCode(() => useCart().get(7), 'pinia-id-clash', '"carts"', '"cart/7"')
    expectCode(() => defineStoreFamily(defineCart)().get([7]), 'pinia-id-clash')
    expect(useCart().ids()).toEqual([[7]])
    expect(useCart().get([7]).count).toBe(1)
  })
})

it('leaves nothing in Pinia when a store\'s setup throws, and tries again', () => {
  let broken = true
  const family = defineStoreFamily(id => defineStore(`f/${id}`, () => {
    if (broken) throw new Error('not yet')
    return { n: ref(1) }
  }))()
  expect(() => family.get(1)).toThrow('not yet')
  expect(getStores(pinia)).toEqual([])
  expect(pinia.state.value).toEqual({})
  broken = false
  expect(family.get(1).n).toBe(1)
})

it.each([
  ['nothing', () => {}],
  ['a store', () => styles.option(1)()],
  ['a plain function', () => () => ({})],
])('refuses a function that returns %s', (_what, define) => {
  expectCode(() => defineStoreFamily(define)().get(3), 'bad-family', 'id 3')
})

it('says that Pinia is missing', () => {
  setActivePinia(undefined)
  expect(() => defineStoreFamily(styles.option)().get(1)).toThrow('no active Pinia')
})
