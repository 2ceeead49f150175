// Sources and getRecords that call composables. test/e2e/sources.test.ts has Nuxt's own.
import { useLocalStorage } from '@vueuse/core'
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { computed, h, markRaw, nextTick, onScopeDispose, ref, shallowRef, Suspense, toRef, watch } from 'vue'
import { defineRecordStore, groupBy, indexBy } from '../../src/runtime/index.ts'
import { after, mount, pass, settle, show, textComponent } from '../support/unit.ts'

const people = (suffix = '') => ['a', 'b', 'c'].map((name, index) => ({ id: index + 1, name: name + suffix }))
const named = person => ({ name: toRef(person, 'name') })
const ways = [
  ['a source that returns a ref', use => indexBy(use)],
  ['a source that returns an array', use => indexBy(() => use().value)],
  ['a getRecord', use => id => use().value.find(person => person.id === id)],
]

function showRows(useStore) {
  const Row = textComponent((props) => {
    const person = useStore().get(() => props.id)
    return () => person.name
  })
  return mount(() => () => [1, 2, 3].map(id => h(Row, { id })))
}

function useFakeTimers() {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
}

/** A composable that counts its set-ups which have not ended. */
function counted(choose) {
  const use = vi.fn(() => {
    use.live++
    onScopeDispose(() => use.live--)
    return choose()
  })
  return Object.assign(use, { live: 0 })
}

beforeEach(() => localStorage.clear())

describe.each(ways)('%s', (_way, getRecordOf) => {
  it('is not woken by its own writes, or its siblings\'', async () => {
    const [list, calls] = [ref(people()), ref(0)]
    const { text } = showRows(defineRecordStore(getRecordOf(() => ++calls.value && list), named))
    await settle()
    const settled = calls.value
    list.value[0].name = 'z'
    await settle()
    expect([text(), calls.value]).toEqual(['zbc', settled])
  })

  it('keeps what it set up while it is shown, ends it with the last reader, and sets up again on a return', async () => {
    const list = ref(people())
    const use = counted(() => list)
    const useStore = defineRecordStore(getRecordOf(use), person => ({ ...named(person), note: ref('') }))
    const pages = [showRows(useStore), showRows(useStore)]
    const { live } = use
    useStore().get(1).note = 'mine'
    pages[0].unmount()
    await settle()
    expect([live > 0, use.live]).toEqual([true, live])
    pages[1].unmount()
    await settle()
    list.value = people('2')
    await settle()
    expect(use.live).toBe(0)
    expect([showRows(useStore).text(), use.live, useStore().get(1).note]).toEqual(['a2b2c2', live, 'mine'])
  })

  it('ends what it set up when a template stops reading, and the entry of a record that went meanwhile', async () => {
    useFakeTimers()
    const [list, isShown, ended] = [ref(people()), ref(true), vi.fn()]
    const use = counted(() => list)
    const store = defineRecordStore(getRecordOf(use), person => onScopeDispose(ended) ?? named(person))()
    show(() => isShown.value && store.get(1).name)
    await pass(3000)
    expect(use.live).toBe(1)
    isShown.value = false
    await pass(1000)
    expect([use.live, vi.getTimerCount()]).toEqual([0, 0])
    list.value = []
    expect(store.has(1)).toBe(false)
    await settle()
    expect(ended).toHaveBeenCalledOnce()
  })

  it('keeps it while a component awaits between its setup and its first render', async () => {
    useFakeTimers()
    vi.spyOn(console, 'info').mockImplementation(() => {})
    const use = counted(() => ref(people()))
    const useStore = defineRecordStore(getRecordOf(use), named)
    const Page = { async setup() {
      const person = useStore().get(1)
      await after(2500)
      return () => person.name
    } }
    const { text } = mount(() => () => h(Suspense, () => h(Page)))
    await pass(3000)
    expect([text(), use.mock.calls.length]).toEqual(['a', 1])
  })

  it.each([
    ['a key', team => useLocalStorage(`team-${team.value}`, people(team.value))],
    ['a key that is stored too', (team) => {
      const stored = useLocalStorage('team', 'x')
      watch(team, next => stored.value = next, { flush: 'sync' })
      return useLocalStorage(`team-${stored.value}`, people(stored.value))
    }],
    ['a choice of two lists', (team) => {
      const lists = { x: useLocalStorage('x', people('x')), y: useLocalStorage('y', people('y')) }
      return lists[team.value]
    }],
  ])('follows %s', async (_what, choose) => {
    const team = ref('x')
    const { text } = showRows(defineRecordStore(getRecordOf(() => choose(team)), named))
    for (team.value of ['y', 'x', 'y']) {
      await settle()
      expect(text()).toBe(`a${team.value}b${team.value}c${team.value}`)
    }
  })

  it('loses no edit that a composable saves in a watcher', async () => {
    const useStore = defineRecordStore(getRecordOf(() => useLocalStorage('people', people())), named)
    const { text } = showRows(useStore)
    for (const id of [1, 2, 3, 1]) {
      useStore().get(id).name += '!'
      await settle()
    }
    expect([text(), JSON.parse(localStorage.getItem('people')).map(({ name }) => name).join('')]).toEqual(['a!!b!c!', 'a!!b!c!'])
  })

  it('fails with the store\'s name if it keeps waking itself', async () => {
    const [list, turn] = [ref(people()), ref(0)]
    const store = defineRecordStore(getRecordOf(() => {
      const next = turn.value + 1
      if (next < 5000) nextTick(() => turn.value = next)
      return list
    }), named, { name: 'restless' })()
    const errors = []
    show(() => {
      try {
        return store.get(1).name
      }
      catch (error) {
        errors.push(error.message)
      }
    })
    await after(0)
    expect(errors[0]).toContain('restless-getter in store "restless"')
  })

  it('takes thousands of writes and reads in turn', () => {
    const list = ref(people())
    const store = defineRecordStore(getRecordOf(counted(() => list)), named)()
    for (let turn = 0; turn < 2000; turn++) {
      list.value = people(String(turn))
      if (store.get(1).name !== `a${turn}`) throw new Error(`Turn ${turn} is stale`)
    }
    expect(store.get(1).name).toBe('a1999')
  })

  it('lets a creator put its record back in the list', async () => {
    const list = ref(people())
    const useStore = defineRecordStore(getRecordOf(() => list), person => ({
      ...named(person),
      toEnd: () => list.value = [...list.value.filter(other => other.id !== person.id), person],
    }))
    const { text } = mount(() => () => list.value.map(({ id }) => useStore().get(id).name).join(''))
    for (const [id, expected] of [[1, 'bca'], [2, 'cab'], [1, 'cba']]) {
      useStore().get(id).toEnd()
      await nextTick()
      expect(text()).toBe(expected)
    }
    useStore().get(1).name = 'z'
    await nextTick()
    expect([text(), JSON.stringify(list.value[2])]).toEqual(['cbz', '{"id":1,"name":"z"}'])
    list.value = people('2')
    await nextTick()
    expect(text()).toBe('a2b2c2')
  })
})

it('sets a composable up once, however its ref changes', async () => {
  const list = ref(people())
  const use = vi.fn(() => {
    watch(list, () => {})
    return list.value.length ? computed(() => list.value) : list
  })
  const { text } = showRows(defineRecordStore(indexBy(use), named))
  list.value = people('2')
  await settle()
  expect([text(), use.mock.calls.length]).toEqual(['a2b2c2', 1])
})

it('moves a record of a shallow list to another group when its entry edits the field', () => {
  const list = shallowRef(people())
  const byName = groupBy(list, 'name')
  const ids = computed(() => byName('b').map(({ id }) => id))
  expect(ids.value).toEqual([2])
  defineRecordStore(indexBy(list), named)().get(1).name = 'b'
  expect(ids.value).toEqual([1, 2])
})

class Account {
  id = 1
  #balance = 5
  get balance() {
    return this.#balance
  }

  times(factor) {
    return this.#balance * factor
  }
}

it.each([
  ['a shallow ref', () => shallowRef([new Account()])],
  ['a shallow ref, inherited', () => shallowRef([new (class extends Account {})()])],
  ['markRaw', () => ref([markRaw(new Account())])],
])('reads the private fields of a record in %s', (_kind, createList) => {
  const store = defineRecordStore(indexBy(createList()), account => ({ both: computed(() => [account.balance, account.times(2)]) }))()
  expect(store.get(1).both).toEqual([5, 10])
})
