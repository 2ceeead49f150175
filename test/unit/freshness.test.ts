import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { h, KeepAlive, ref } from 'vue'
import { defineCacheStore, defineDataStore, inBatches } from '../../src/runtime/index.ts'
import { shareEqualParts } from '../../src/runtime/core/sharing.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualWrite } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, inScope, mount, pass, settle, show, textComponent } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const focus = () => window.dispatchEvent(new Event('focus'))
const pageShow = persisted => window.dispatchEvent(Object.assign(new Event('pageshow'), { persisted }))

function setVisibility(state) {
  Object.defineProperty(document, 'visibilityState', { value: state, configurable: true })
  onTestFinished(() => void Reflect.deleteProperty(document, 'visibilityState'))
  document.dispatchEvent(new Event('visibilitychange'))
}

/** A store that shows id 1 and holds id 2. Each load answers with its number. */
async function setUp(options) {
  const loader = vi.fn(async () => loader.mock.calls.length)
  const use = defineDataStore(loader, undefined, { name: 'posts', ...options })
  const store = use()
  onTestFinished(() => store.clear())
  const entry = store.get(1)
  store.get(2)
  show(() => entry.data)
  await settle()
  return { use, store, entry, loader, reloads: () => loader.mock.calls.slice(2).map(([id]) => id) }
}

describe('staleTime', () => {
  it.each([
    ['focus', focus],
    ['a visible tab', () => setVisibility('visible')],
    ['a reconnect', () => window.dispatchEvent(new Event('online'))],
    ['a return from the back/forward cache', () => pageShow(true)],
  ])('loads what is shown and old enough on %s', async (_event, happen) => {
    const { reloads, entry } = await setUp({ staleTime: 1000 })
    await pass(999)
    happen()
    expect(reloads()).toEqual([])
    await pass(1)
    happen()
    happen()
    expect(entry).toMatchObject({ data: 1, status: 'pending' })
    await settle()
    expect([reloads(), entry.data]).toEqual([[1], 3])
  })

  it('loads nothing by time alone, for a hidden tab, or for the first pageshow', async () => {
    const { reloads } = await setUp({ staleTime: 1000 })
    await pass(5000)
    pageShow(false)
    setVisibility('hidden')
    expect(reloads()).toEqual([])
  })

  it('loads old data for a new user, once, and not for its children', async () => {
    const { use, reloads } = await setUp({ staleTime: 1000 })
    inScope(() => use().get(2))
    await pass(1000)
    const isChildShown = ref(false)
    const Child = textComponent(() => () => use().get(2).data)
    mount(() => use().get(2) && (() => isChildShown.value && h(Child)))
    await pass(1000)
    isChildShown.value = true
    await settle()
    expect(reloads()).toEqual([2])
  })

  it('lets load resolve with the old data, and loads in the background', async () => {
    const { store, answer, asked } = manualDataStore(undefined, { staleTime: 1000 })
    store.setData(1, 'old')
    await pass(1000)
    expect((await store.load(1)).data).toBe('old')
    await answer(1, 'new')
    expect([store.get(1).data, asked()]).toEqual(['new', [1]])
    store.clear()
  })

  it('counts from the start of the request, from setData and from a write, and not from a patch', async () => {
    const { store, answer, asked } = manualDataStore(undefined, { staleTime: 1000 })
    for (const id of [2, 3, 4]) store.setData(id, 'old')
    show(() => [1, 2, 3, 4].map(id => store.get(id).data))
    await pass(600)
    await answer(1, 'slow')
    store.setData(2, 'new')
    store.setData(3, old => `${old}!`)
    await store.mutate(4, { request: () => 'saved' })
    await pass(400)
    focus()
    expect(asked().sort()).toEqual([1, 1, 3])
    store.clear()
  })

  it('leaves an id alone that is being written or is deleted', async () => {
    const { store, reloads } = await setUp({ staleTime: 0 })
    store.mutate(1, { request: manualWrite().request }).catch(() => {})
    store.deleteData(2)
    show(() => store.get(2).data)
    focus()
    expect(reloads()).toEqual([])
  })

  it('costs one request for forty rows', async () => {
    const fetch = vi.fn(ids => ids.map(id => ({ id })))
    const store = defineDataStore(inBatches(fetch), undefined, { staleTime: 1000 })()
    show(() => Array.from({ length: 40 }, (_, id) => store.get(id).data))
    await pass(1000)
    focus()
    await pass(1)
    expect(fetch.mock.calls.map(([ids]) => ids.length)).toEqual([40, 40])
    store.clear()
  })

  it('loads the old data of a parked page when that returns', async () => {
    const { use, reloads } = await setUp({ staleTime: 1000 })
    const isShown = ref(true)
    const Page = textComponent(() => () => use().get(2).data)
    mount(() => () => h(KeepAlive, () => isShown.value ? h(Page) : null))
    isShown.value = false
    await pass(1000)
    focus()
    await settle()
    expect(reloads()).toEqual([1])
    isShown.value = true
    await settle()
    expect(reloads()).toEqual([1, 2])
  })

  it('of 0 makes no loop with a spinner that remounts the entry\'s user', async () => {
    const loader = vi.fn(() => new Promise(resolve => setTimeout(resolve, 10, 'data')))
    const use = defineDataStore(loader, undefined, { staleTime: 0 })
    const entry = use().get(1)
    const Child = textComponent(() => () => use().get(1).data)
    const { text } = mount(() => {
      use().mount()
      return () => entry.status === 'pending' ? 'wait' : h(Child)
    })
    await pass(2000)
    expect([loader.mock.calls.length, text()]).toEqual([4, 'data'])
    use().clear()
  })

  it.each([[999, 1], [1000, 2]])('takes the data of a page that is %i ms old for that old, and loads after hydration', async (age, calls) => {
    const loader = vi.fn(() => 'data')
    const use = defineDataStore(loader, undefined, { name: 'cached', staleTime: 1000 })
    function setup() {
      const entry = use().get(1)
      return () => h('i', entry.status)
    }
    const { html, payload } = await startServer().render(setup)
    await pass(age)
    const endHydration = openPage(payload)
    expect(hydrate(html, setup).text()).toBe('success')
    expect(loader).toHaveBeenCalledOnce()
    endHydration()
    expect(loader).toHaveBeenCalledTimes(calls)
    use().clear()
  })

  it.each([['does not say how old it is', undefined], ['comes from a clock that is ahead', Date.now() + 1e9]])(
    'lets the data of a page that %s grow stale', async (_page, time) => {
      openPage({ data: {} }, { prerendered: { '$cs2:old': new Map([['', [[1], ['old'], time]]]) } })()
      const { store, asked } = manualDataStore(undefined, { name: 'old', staleTime: 1000 })
      show(() => store.get(1).data)
      await pass(1000)
      focus()
      expect([store.get(1).data, asked()]).toEqual(['old', [1]])
      store.clear()
    })
})

describe('refetchInterval', () => {
  it('polls what is shown, while the tab is visible, and catches up when it is again', async () => {
    const { reloads } = await setUp({ refetchInterval: 100 })
    await pass(250)
    expect(reloads()).toEqual([1, 1])
    setVisibility('hidden')
    await pass(1000)
    expect(reloads()).toHaveLength(2)
    setVisibility('visible')
    expect(reloads()).toHaveLength(3)
  })

  it('does not replace a slow load', async () => {
    const { store, calls } = manualDataStore(undefined, { refetchInterval: 100 })
    show(() => store.get(1).data)
    await pass(1000)
    expect(calls).toHaveLength(1)
    store.clear()
  })

  it('backs off while the loads fail, and a reconnect does not wait', async () => {
    const { loader, reloads } = await setUp({ refetchInterval: 100 })
    loader.mockRejectedValue('down')
    await pass(2000)
    expect(reloads()).toHaveLength(4)
    window.dispatchEvent(new Event('online'))
    expect(reloads()).toHaveLength(5)
  })
})

describe('timers and listeners', () => {
  const spyOnListeners = method => [window, document].map(target => vi.spyOn(target, method))
  const count = spies => spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0)

  it('run only while the store has entries', async () => {
    const [added, removed] = [spyOnListeners('addEventListener'), spyOnListeners('removeEventListener')]
    const store = defineDataStore(() => 1, undefined, { refetchInterval: 100 })()
    store.setData(3, 'unread')
    expect([vi.getTimerCount(), count(added)]).toEqual([0, 0])
    for (const id of [1, 2]) store.get(id)
    await pass(0)
    store.remove(1)
    store.remove(3)
    expect([vi.getTimerCount(), count(added), count(removed)]).toEqual([1, 5, 0])
    store.remove(2)
    expect([vi.getTimerCount(), count(removed)]).toEqual([0, 5])
  })

  it('do not run for a store without the options, or on a server', async () => {
    const added = spyOnListeners('addEventListener')
    for (const options of [{}, { structuralSharing: true }, { staleTime: Infinity }]) await defineDataStore(() => 1, undefined, options)().load(1)
    const use = defineDataStore(() => 1, undefined, { staleTime: 0, refetchInterval: 1, timeout: 100 })
    await startServer().request(async () => {
      await use().load(1)
      expect([vi.getTimerCount(), count(added)]).toEqual([0, 0])
    })
  })

  it('include no poll for staleTime alone', async () => {
    await setUp({ staleTime: 100 })
    expect(vi.getTimerCount()).toBe(0)
  })
})

describe('structuralSharing', () => {
  it.each([
    [{}, false],
    [{ structuralSharing: true }, true],
    [{ staleTime: 1e6 }, true],
    [{ refetchInterval: 1e6 }, true],
    [{ staleTime: 1e6, structuralSharing: false }, false],
  ])('with %j spares the readers of an equal reload: %s', async (options, isSpared) => {
    const store = defineDataStore(() => ({ tags: ['a'] }), undefined, options)()
    const entry = await store.load(1)
    const seen = show(() => entry.data)
    await entry.refresh()
    await settle()
    expect(seen).toHaveLength(isSpared ? 1 : 2)
    const value = { tags: ['a'] }
    store.setData(1, value)
    expect(entry.data).toBe(value)
    store.clear()
  })

  it('keeps the equal parts of a value that changed, and edits neither', () => {
    const make = name => ({ name, at: new Date(1), author: { id: 1, nothing: null, odd: Number.NaN }, tags: [{ name }, { name: 'kept' }] })
    const [old, next] = [make('old'), make('new')]
    const shared = shareEqualParts(old, next)
    expect(shared).toEqual(make('new'))
    expect([shared.at === old.at, shared.author === old.author, shared.tags[1] === old.tags[1]]).toEqual([true, true, true])
    expect([old, next.author === old.author]).toEqual([make('old'), false])
  })

  it.each([
    [{ a: 1, b: 2 }, { a: 1 }],
    [{ a: undefined }, { b: undefined }],
    [[1], { 0: 1 }],
    [[1, 2], [1]],
    [new Date(1), new Date(2)],
    [new Date(1), 1],
    [new Map([[1, 1]]), new Map([[1, 2]])],
    [null, {}],
    [{}, null],
  ])('tells %j from %j', (old, next) => {
    expect(shareEqualParts(old, next)).toBe(next)
  })

  it('gets through a value that holds itself, or one object twice', () => {
    function make() {
      const author = { name: 'ada' }
      const value = { first: author, second: author }
      return Object.assign(value, { self: value })
    }
    const old = make()
    const shared = shareEqualParts(old, make())
    expect([shared.first === old.first, shared.second === old.first, shared.self.first]).toEqual([true, true, { name: 'ada' }])
  })

  it('keeps a __proto__ key as data', () => {
    const make = n => JSON.parse(`{"__proto__":{"a":{}},"n":${n}}`)
    const shared = shareEqualParts(make(1), make(2))
    expect([Object.keys(shared), shared.a]).toEqual([['__proto__', 'n'], undefined])
  })
})

describe('a bad option', () => {
  it.each([
    ['staleTime', -1], ['staleTime', '5'], ['staleTime', Number.NaN], ['refetchInterval', 0], ['refetchInterval', true],
    ['timeout', 0], ['timeout', null], ['structuralSharing', 'yes'],
  ])('such as %s: %j is refused by name', (option, value) => {
    expectCode(() => defineDataStore(() => 1, undefined, { name: 'x', [option]: value }), 'bad-option', '"x"', `option ${option} `)
  })

  it('is named in development where it has no effect', () => {
    defineCacheStore(() => ({}), { staleTime: 5 })
    defineDataStore(() => 1, undefined, { maxPages: 3 })
    expect(takeWarnings()).toEqual([expect.stringContaining('option staleTime has no effect'), expect.stringContaining('option maxPages has no effect')])
  })
})
