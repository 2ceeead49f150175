import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import {
  computed,
  createApp,
  createSSRApp,
  defineAsyncComponent,
  h,
  isShallow,
  KeepAlive,
  nextTick,
  onMounted,
  onScopeDispose,
  ref,
  shallowRef,
  Suspense,
  watch,
  withAsyncContext,
} from 'vue'
import { renderToString } from 'vue/server-renderer'
import {
  cacheStorePlugin,
  clearCacheStores,
  defineCacheStore,
  defineDataStore,
  defineStoreFamily,
  onEntryMounted,
  useEntryData,
  useEntryState,
} from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { nextTurn } from '../support/loads.ts'
import { hydrate, openPage, startServer } from '../support/requests.ts'
import { expectCode, inScope, mount, settle, textComponent } from '../support/unit.ts'

/** A component that hydrates when `wake` is called. */
function lazily(component) {
  const lazy = { wake: undefined }
  const create = () => defineAsyncComponent({ loader: async () => component, hydrate: hydrateNow => void (lazy.wake = hydrateNow) })
  return { create, wake: () => lazy.wake() }
}

/** Renders a page with one lazy component, and hydrates all but that. */
async function openLazyPage(component, { before = undefined, expected = 'Suspense', plugins = () => [] } = {}) {
  const lazy = lazily(component)
  const page = (Lazy = lazy.create()) => () => () => h('main', h(Suspense, () => h(Lazy)))
  const { html, payload } = await startServer().render(page(), { before, plugins: plugins() })
  const [pinia] = plugins()
  if (pinia) pinia.state.value = payload.pinia
  const endHydration = openPage(payload, { app: pinia && createApp({}).use(pinia) })
  const { text, element } = hydrate(html, page())
  await settle()
  expect(takeWarnings().filter(warning => !warning.includes(expected))).toEqual([])
  endHydration()
  return { text, element, wake: lazy.wake }
}

function defineAccounts() {
  const world = { user: 'first', calls: 0 }
  const use = defineDataStore(
    async () => {
      world.calls++
      if (!world.user) throw new Error('down')
      return world.user
    },
    ({ data, status }) => ({
      label: computed(() => `${status.value} ${data.value}`),
      mood: useEntryState('mood', () => `${world.user} mood`),
    }),
    { name: 'accounts' },
  )
  return { world, use }
}

const ways = {
  'a view in setup': use => textComponent(() => {
    const account = use().get(() => 1)
    return () => `${account.label}, ${account.mood}`
  }),
  'a child that is given the entry': use => ({ setup() {
    const account = use().get(1)
    const Child = textComponent(props => () => `${props.id.label}, ${props.id.mood}`)
    return () => h(Child, { id: account })
  } }),
  'a template': use => textComponent(() => () => `${use().get(1).label}, ${use().get(1).mood}`),
}

describe.each(Object.entries(ways))('a component that hydrates late, with %s,', (_way, define) => {
  async function setUp(user = 'first') {
    const { world, use } = defineAccounts()
    world.user = user
    const page = await openLazyPage(define(use), { before: () => use().load(1).catch(() => {}) })
    Object.assign(world, { user: 'second', calls: 0 })
    return { ...page, world, use }
  }

  it.each([
    ['clearCacheStores, before the store was used', () => clearCacheStores(), 'success second, second mood'],
    ['clear', use => use().get(1) && use().clear(), 'success second, second mood'],
    ['invalidate', use => use().invalidate(1), 'success second, first mood'],
    ['setData', use => use().setData(1, 'put'), 'success put, first mood'],
    ['a write to its state', use => use().get(1).mood = 'changed', 'success first, changed'],
  ])('shows the present after %s, with no mismatch', async (_change, change, present) => {
    const { use, text, wake } = await setUp()
    change(use)
    await settle()
    wake()
    await settle()
    expect(text()).toBe(present)
  })

  it('matches a failure on the server that has been mended since', async () => {
    const { use, text, wake } = await setUp('')
    await use().load(1)
    wake()
    await nextTick()
    expect(text()).toBe('success second,  mood')
  })

  it('needs no request for an id that was freed unread', async () => {
    const { use, text, wake, world } = await setUp()
    use().unMount()
    wake()
    await settle()
    expect(text()).toBe('success first, first mood')
    expect(world.calls).toBe(0)
  })

  it('shows the old values to no watcher and no later code', async () => {
    const { use, wake } = await setUp()
    clearCacheStores()
    const entry = await use().load(1)
    const watcher = vi.fn()
    inScope(() => watch(() => entry.label + entry.mood, watcher))
    wake()
    expect(entry.data).toBe('second')
    await settle()
    expect(watcher).not.toHaveBeenCalled()
  })
})

describe('a component that hydrates late', () => {
  it('gets the server\'s failure from load, and leaves the retry to the next load', async () => {
    const { world, use } = defineAccounts()
    world.user = ''
    const { text, wake } = await openLazyPage({ setup: () => use().load(1).then(() => () => h('i', 'loaded'), () => () => h('i', 'failed')) })
    world.user = 'second'
    wake()
    await settle()
    expect(text()).toBe('failed')
    expect((await use().load(1)).data).toBe('second')
  })

  it('matches a family\'s state after a clear', async () => {
    let start = 5
    const useCart = defineStoreFamily(id => defineStore(`cart/${id}`, { state: () => ({ count: start }) }), { name: 'carts' })
    const { text, wake } = await openLazyPage(textComponent(() => () => useCart().get(1).count), { plugins: () => [createPinia()] })
    start = 0
    clearCacheStores()
    wake()
    await nextTick()
    expect(text()).toBe('0')
  })

  it('keeps the server\'s values until the last of its children has hydrated', async () => {
    const { use } = defineAccounts()
    const Child = textComponent(() => () => use().get(1).mood)
    const { text, wake } = await openLazyPage({ render: () => [use().get(1).mood, h(Child), h(Child)] }, { before: () => use().load(1) })
    use().get(1).mood = 'new;'
    wake()
    await nextTick()
    expect(text()).toBe('new;new;new;')
  })

  it('leaves an entry that has ended as it is', async () => {
    const { use } = defineAccounts()
    const { wake } = await openLazyPage(ways['a template'](use), { before: () => use().load(1) })
    const ended = use().get(1)
    ended.mood = 'changed'
    use().clear()
    const watcher = vi.fn()
    inScope(() => watch(() => ended.mood, watcher, { flush: 'sync' }))
    wake()
    expect(watcher).not.toHaveBeenCalled()
  })

  it('shows a load that was pending on the server as pending', async () => {
    const use = defineCacheStore(() => useEntryData(nextTurn), { name: 'slow' })
    const { text, wake } = await openLazyPage(textComponent(() => () => use().get(1).status), { expected: 'still-loading' })
    await use().load(1)
    wake()
    await nextTick()
    expect(text()).toBe('success')
  })

  it('keeps a write that is made while it hydrates', async () => {
    const { use } = defineAccounts()
    let isBrowser = false
    const Child = textComponent(() => {
      if (isBrowser) use().get(1).mood = 'newest'
      return () => 'child'
    })
    const { wake } = await openLazyPage({ setup: () => use().get(1) && (() => h(Child)) })
    isBrowser = true
    use().get(1).mood = 'newer'
    wake()
    expect(use().get(1).mood).toBe('newest')
  })
})

describe('waking a lazy component', () => {
  it.each([['pre'], ['sync']])('fires no %s watcher of an entry that has changed, so a draft stays', async (flush) => {
    const use = defineDataStore(async id => `sent ${id}`, ({ data }) => {
      const draft = ref('')
      watch(data, () => draft.value = '', { flush })
      return { draft }
    }, { name: 'posts' })
    const { wake, element } = await openLazyPage(textComponent(() => () => use().get(2).data), { before: () => Promise.all([1, 2].map(use().load)) })
    const node = element.querySelector('i')
    const post = use().get(1)
    use().setData(1, 'saved')
    await settle()
    post.draft = 'typed'
    wake()
    await settle()
    expect(post.draft).toBe('typed')
    // What it shows has not changed, so it has hydrated.
    expect(element.querySelector('i')).toBe(node)
  })

  it('after a logout lets no child\'s setup copy the earlier user', async () => {
    const { world, use } = defineAccounts()
    const Child = textComponent((props) => {
      const copy = props.id.data
      return () => copy
    })
    const { text, wake } = await openLazyPage({ setup() {
      const account = use().get(1)
      return () => h(Child, { id: account })
    } }, { before: () => use().load(1) })
    world.user = 'second'
    clearCacheStores()
    await use().load(1)
    wake()
    expect(text()).toBe('second')
  })

  it('mounts it afresh for a value that its setup copies', async () => {
    const { use } = defineAccounts()
    const { element, wake } = await openLazyPage({ setup() {
      const copy = use().get(1).data
      return () => h('i', { class: copy })
    } }, { before: () => use().load(1) })
    use().setData(1, 'put')
    wake()
    expect(element.querySelector('i').className).toBe('put')
  })

  it('mounts it afresh for a change behind a cached computed, of an entry that it is only given', async () => {
    const { use } = defineAccounts()
    let given
    const { text, wake } = await openLazyPage(textComponent(() => () => given.label), { before: async () => given = await use().load(1) })
    given = use().get(1)
    use().setData(1, 'put')
    expect(given.label).toBe('success put')
    wake()
    expect(text()).toBe('success put')
  })

  it('hydrates it when a change has been taken back, or is one that it does not show', async () => {
    const { use } = defineAccounts()
    const { element, wake } = await openLazyPage(textComponent(() => () => use().get(1).label), { before: () => use().load(1) })
    const node = element.querySelector('i')
    const account = use().get(1)
    account.mood += '!'
    const refreshing = account.refresh()
    expect([account.label, account.mood]).toEqual(['pending first', 'first mood!'])
    use().setData(1, 'first')
    await refreshing
    wake()
    expect(element.querySelector('i')).toBe(node)
  })

  it.each([
    ['a fragment', data => [h('i', data), [h('b', data), h('u', data)]], 'aputputputz'],
    ['nothing', data => data === 'put' ? h('i', data) : null, 'aputz'],
    ['text', data => data, 'aputz'],
    ['a component that is kept alive', data => h(KeepAlive, () => h(textComponent(props => () => props.id), { id: data })), 'aputz'],
  ])('replaces all of its HTML where that was %s, and it goes on working', async (_root, render, present) => {
    const { use } = defineAccounts()
    const isShown = ref(true)
    const mounted = vi.fn()
    const Inner = { setup() {
      onMounted(mounted)
      return () => render(use().get(1).data)
    } }
    const Outer = { render: () => h(Inner) }
    const Lazy = { render: () => h('div', [h('i', 'a'), isShown.value ? h(Outer) : h('i', '-'), h('i', 'z')]) }
    const { text, wake } = await openLazyPage(Lazy, { before: () => use().load(1) })
    use().setData(1, 'put')
    wake()
    await settle()
    expect([text(), mounted.mock.calls.length]).toEqual([present, 1])
    isShown.value = false
    await settle()
    expect(text()).toBe('a-z')
  })

  it.each([
    ['setData', use => use().setData(1, 'put'), 'put'],
    ['a logout', clearCacheStores, 'none'],
  ])('that only peeks shows the present after %s', async (_change, change, present) => {
    const { use } = defineAccounts()
    const { text, wake } = await openLazyPage(textComponent(() => () => use().peek(1) ?? 'none'), { before: () => use().load(1) })
    change(use)
    wake()
    expect(text()).toBe(present)
  })

  it('whose load failed on the server, and has been mended, shows the present after its await', async () => {
    const { world, use } = defineAccounts()
    world.user = ''
    const { text, wake } = await openLazyPage({ setup: () => use().load(1).then(() => () => h('b', 'loaded'), () => () => h('i', 'failed')) })
    world.user = 'second'
    await use().load(1)
    wake()
    await expect.poll(text).toBe('loaded')
  })

  it('shows no old value of an id that was changed and then freed unread', async () => {
    const { use } = defineAccounts()
    const { text, wake } = await openLazyPage(ways['a template'](use), { before: () => use().load(1) })
    use().setData(1, 'put')
    use().unMount()
    wake()
    expect(text()).toBe('pending undefined, first mood')
  })

  it('after a logout mounts it afresh, though its entry has neither data nor state', async () => {
    let user = 'first'
    const use = defineCacheStore(() => ({ user }), { name: 'plain' })
    const { element, wake } = await openLazyPage({ render: () => h('i', { class: use().get(1).user }) })
    user = 'second'
    use().clear()
    wake()
    expect(element.querySelector('i').className).toBe('second')
  })
})

describe('the page\'s own hydration', () => {
  it('matches the server when a plugin has cleared the stores before it', async () => {
    const { world, use } = defineAccounts()
    const setup = () => () => h(ways['a view in setup'](use))
    const { html, payload } = await startServer().render(setup)
    openPage(payload)
    world.user = 'second'
    clearCacheStores()
    const { text } = hydrate(html, setup)
    await settle()
    expect(text()).toBe('success second, second mood')
  })

  it.each([
    ['setData', use => use().setData(1, 'put'), 'success put, first mood'],
    ['remove', use => use().remove(1), 'success second, second mood'],
    ['invalidate', use => use().invalidate(1), 'success second, first mood'],
    ['refresh', use => use().get(1).refresh(), 'success second, first mood'],
    ['write to entry state', use => use().get(1).mood = 'changed', 'success first, changed'],
  ])('has no mismatch after an early %s', async (_change, change, present) => {
    const { world, use } = defineAccounts()
    const setup = () => () => h(ways['a view in setup'](use))
    const { html, payload } = await startServer().render(setup)
    openPage(payload)
    world.user = 'second'
    change(use)
    const { text } = hydrate(html, setup)
    await settle()
    expect(text()).toBe(present)
  })

  it('takes nothing back while nothing of the server\'s has been ended or replaced', async () => {
    const { use } = defineAccounts()
    const setup = () => use().get(1) && (() => h('i'))
    const { html, payload } = await startServer().render(setup)
    openPage(payload)
    use().remove(use().get(2) && 2)
    use().setData(1, old => old)
    const entry = use().get(1)
    entry.mood = 'changed'
    const watcher = vi.fn()
    inScope(() => watch(() => entry.mood, watcher, { flush: 'sync' }))
    hydrate(html, setup)
    expect(watcher).not.toHaveBeenCalled()
  })

  it('keeps its elements when a setup puts in copies of the server\'s data and state', async () => {
    const use = defineDataStore(() => {}, () => ({ sort: useEntryState('sort', () => ({})) }), { name: 'seeded' })
    function setup() {
      use().setData(1, { name: 'seed' })
      const entry = Object.assign(use().get(1), { sort: { by: 'name' } })
      return () => h('i', entry.data[entry.sort.by])
    }
    const { html, payload } = await startServer().render(setup)
    openPage(payload)
    expect(hydrate(html.replace('<i>', '<i id="from-server">'), setup).element.innerHTML).toBe('<i id="from-server">seed</i>')
  })

  it('gives a setup its data at once, after a template that showed it pending', async () => {
    const { use } = defineAccounts()
    const setup = () => () => h('main', [ways['a template'](use), ways['a view in setup'](use)].map(child => h(child)))
    const { html, payload } = await startServer().render(setup)
    takeWarnings()
    openPage(payload)
    expect(hydrate(html, setup).text()).toBe('pending undefined, first moodsuccess first, first mood')
  })

  it('does not try a load again that failed in the browser before it is over', async () => {
    const { world, use } = defineAccounts()
    world.user = ''
    openPage({ data: {} })
    for (const _attempt of [1, 2]) await expect(inScope(() => use().load(1)).result).rejects.toThrow('down')
    expect(world.calls).toBe(1)
  })

  it.each(['get, then load', 'load, then get'])('matches siblings that %s', async (order) => {
    const handler = vi.fn(async () => 'data')
    const use = defineCacheStore(() => useEntryData(handler), { name: 'shared' })
    const Getter = textComponent(() => {
      const entry = use().get(1)
      return () => `get:${entry.status};`
    })
    const Loader = { async setup() {
      const [loading, restore] = withAsyncContext(() => use().load(1))
      const entry = await loading
      restore()
      return () => h('i', `load:${entry.data};`)
    } }
    const children = order.startsWith('get') ? [Getter, Loader] : [Loader, Getter]
    const setup = () => () => h(Suspense, () => h('main', children.map(child => h(child))))
    const { html, text: sent, payload } = await startServer().render(setup)
    expect(takeWarnings()).toEqual([expect.stringContaining('still-loading')])
    expect(sent).toContain('get:pending')

    openPage(payload)
    const { text } = hydrate(html, setup)
    await expect.poll(text).toContain('get:success')
    expect(text()).toContain('load:data')
    expect(handler).toHaveBeenCalledOnce()
  })

  it('holds back the answer for a load that the server showed pending, until it is over', async () => {
    const use = defineCacheStore(() => useEntryData(async () => 'data'), { name: 'early' })
    const { payload } = await startServer().render(() => () => use().get(1).status)
    takeWarnings()
    const endHydration = openPage(payload)
    const entry = use().get(1)
    await nextTurn()
    expect(entry.status).toBe('pending')
    endHydration()
    expect(entry.data).toBe('data')
  })

  it('brings a shallow ref back shallow', async () => {
    const use = defineCacheStore(() => {
      const [shallow, deep] = [useEntryState('shallow', () => shallowRef([1])), useEntryState('deep', () => [1])]
      return { shallow, shallowness: [isShallow(shallow), isShallow(deep)] }
    }, { name: 'rows' })
    openPage((await startServer().render(() => use().get(1).shallow.push(2) && (() => null))).payload)
    expect({ ...use().get(1) }).toEqual({ shallow: [1, 2], shallowness: [true, false] })
  })
})

describe('data from a payload', () => {
  async function setUp() {
    const { world, use } = defineAccounts()
    const { payload } = await startServer().render(() => use().get(1) && (() => null))
    world.user = 'second'
    return { use, payload }
  }

  it('is loaded anew when its id was freed unread, and is read outside hydration', async () => {
    const { use, payload } = await setUp()
    openPage(payload)()
    use().unMount()
    expect((await use().load(1)).data).toBe('second')
  })

  it.each([
    ['clearCacheStores', () => clearCacheStores()],
    ['clear', use => use().clear()],
    ['invalidate', use => use().invalidate(1)],
  ])('never comes from a prerendered route after %s', async (_how, forget) => {
    const { use, payload } = await setUp()
    const sent = { ...payload.data }
    const routeData = { ...sent }
    openPage({ data: {} }, { prerendered: routeData })()
    forget(use)
    expect((await use().load(1)).data).toBe('second')
    use().remove(1)
    // The next navigation brings the same file again.
    Object.assign(routeData, sent)
    expect((await use().load(1)).data).toBe('second')
  })

  it('leaves the framework\'s hands at a clear', async () => {
    const routeData = { ...(await setUp()).payload.data, other: 1 }
    openPage({ data: {} }, { prerendered: routeData })()
    clearCacheStores()
    expect(routeData).toEqual({ other: 1 })
  })

  it('comes with each navigation to a prerendered route', async () => {
    const { use, payload } = await setUp()
    const routeData = {}
    openPage({ data: {} }, { prerendered: routeData })()
    for (const _visit of [1, 2]) {
      Object.assign(routeData, payload.data)
      expect(use().get(1).data).toBe('first')
      use().unMount()
    }
  })

  it('comes from the page for the ids that were not invalidated', async () => {
    const { use, payload } = await setUp()
    openPage(payload)()
    use().invalidate(2)
    expect(use().get(1).data).toBe('first')
  })

  it('of a route is gone once its entry has ended', async () => {
    const { use, payload } = await setUp()
    const routeData = {}
    openPage({ data: {} }, { prerendered: routeData })()
    use().get(1)
    Object.assign(routeData, payload.data)
    use().remove(1)
    expect(use().get(1).data).toBeUndefined()
  })

  it('is what an updater gets for an unread id', async () => {
    const { use, payload } = await setUp()
    const routeData = { ...payload.data }
    openPage(payload)()
    use().setData(1, old => `${old}!`)
    expect(use().get(1).data).toBe('first!')
    openPage({ data: {} }, { prerendered: routeData })()
    use().setData(1, old => `${old}?`)
    expect(use().get(1).data).toBe('first?')
  })

  it('includes what the server put in and never read', async () => {
    const { world, use } = defineAccounts()
    openPage((await startServer().render(() => use().setData(2, 'put') ?? (() => null))).payload)()
    expect(use().ids()).toEqual([2])
    expect(use().get(2).data).toBe('put')
    expect(world.calls).toBe(0)
  })

  it.each([
    [true, []],
    [false, [expect.stringMatching(/load-order in store "two".*id 1/)]],
  ])('with keys: %s, reaches the right load when only the browser has another', async (hasKeys, warnings) => {
    let isBrowser = false
    const load = name => (hasKeys ? useEntryData(name, () => name) : useEntryData(() => name))
    const use = defineCacheStore(() => ({ a: isBrowser && load('a'), b: load('b') }), { name: 'two' })
    openPage(
      (
        await startServer().render(() =>
          use()
            .load(1)
            .then(() => () => null),
        )
      ).payload,
    )
    isBrowser = true
    expect(use().get(1).b.data === 'b').toBe(hasKeys)
    expect(takeWarnings()).toEqual(warnings)
  })
})

describe('onEntryMounted', () => {
  function defineDraft() {
    const disposed = vi.fn()
    const use = defineCacheStore(() => {
      const text = ref('empty')
      onEntryMounted(() => {
        text.value = 'stored'
        onScopeDispose(disposed)
      })
      return { text }
    }, { name: 'drafts' })
    return { use, disposed, Draft: textComponent(() => () => use().get(1).text) }
  }

  it('never runs on the server, and waits for the page to hydrate', async () => {
    const { use, Draft, disposed } = defineDraft()
    const setup = () => () => h(Draft)
    const { html, payload } = await startServer().render(setup)
    await settle()
    expect(disposed).not.toHaveBeenCalled()
    const endHydration = openPage(payload)
    const { text } = hydrate(html, setup)
    await settle()
    expect(text()).toBe('empty')
    endHydration()
    await nextTick()
    expect(text()).toBe('stored')
    use().remove(1)
    expect(disposed).toHaveBeenCalledOnce()
  })

  it('waits for a component that hydrates late and awaits', async () => {
    const { use } = defineDraft()
    const { text, wake } = await openLazyPage({ async setup() {
      const draft = use().get(1)
      await nextTurn()
      return () => h('i', draft.text)
    } })
    wake()
    await expect.poll(text).toBe('stored')
  })

  it('works in plain Vue, on both sides', async () => {
    const { Draft } = defineDraft()
    const { text } = mount(() => () => h(Draft), cacheStorePlugin)
    await nextTick()
    expect(text()).toBe('stored')
    expect(await renderToString(createSSRApp(Draft).use(cacheStorePlugin))).toBe('<i>empty</i>')
  })

  it('does not run for an entry that has ended, and reports what it throws', async () => {
    const store = defineCacheStore(id => ({ none: onEntryMounted(() => {
      throw new Error(`mounted ${id}`)
    }) }))()
    for (const id of [1, 2]) store.get(id)
    store.remove(1)
    await nextTick()
    expect(takeWarnings()).toEqual(['Error: mounted 2'])
  })

  it('is refused outside a creator, or without a function', () => {
    expectCode(() => onEntryMounted(() => {}), 'outside-creator', 'onEntryMounted()')
    expectCode(() => defineCacheStore(() => onEntryMounted())().get(1), 'bad-argument', 'onEntryMounted(')
  })
})
