import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, nextTick, onScopeDispose, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { cacheStorePlugin, clearCacheStores, defineCacheStore, defineRecordStore } from '../../src/runtime/index.ts'
import { expectCode, isInServerSetup, mount } from '../support/unit.ts'

const useName = defineCacheStore(() => {
  const name = ref('')
  return { name, upper: computed(() => name.value.toUpperCase()) }
}, { name: 'names', autoClearUnused: false })

afterEach(() => void vi.unstubAllGlobals())

describe('in a browser', () => {
  const mountUser = () => {
    let entry
    return { ...mount(() => (entry = useName().get(1)) && (() => null), cacheStorePlugin), entry }
  }

  it('gives each app its own registry, and the first what was made before it', () => {
    const early = useName().get(1)
    const [first, second] = [mountUser(), mountUser()]
    expect(first.entry === early).toBe(true)
    expect(second.entry === early).toBe(false)
    expect(useName().get(1) === early).toBe(true)
    second.unmount()
    expect(useName().get(1)).toBe(early)
  })

  it('ends an app\'s entries with the app, and then takes a new one', () => {
    const disposed = vi.fn()
    const { unmount } = mountUser()
    defineCacheStore(() => ({ none: onScopeDispose(disposed) }))().get(1)
    unmount()
    expect(disposed).toHaveBeenCalledOnce()
    expect(mountUser().entry).toBe(useName().get(1))
  })
})

describe.each([['without', undefined], ['with', window]])('on a server %s a window', (_kind, fakeWindow) => {
  function createPage(setup) {
    vi.stubGlobal('window', fakeWindow)
    return createSSRApp({ setup }).use(cacheStorePlugin)
  }

  it('stops the queued watchers of a getRecord that throws', async () => {
    const [source, watcher] = [ref(0), vi.fn()]
    const use = defineRecordStore(() => {
      watch(source, watcher)
      throw new Error('raised')
    }, () => ({}))
    await renderToString(createPage(() => {
      expect(() => use().get(1)).toThrow('raised')
      return () => null
    }))
    source.value++
    await nextTick()
    expect(watcher).not.toHaveBeenCalled()
  })

  it('gives each app its own entries, with computeds that check their inputs', async () => {
    const render = name => renderToString(createPage(() => {
      const entry = useName().get('me')
      entry.name += name
      const { isSSR } = defineCacheStore(() => ({ isSSR: isInServerSetup() }))().get(1)
      return () => `${entry.upper} ${isSSR}`
    }))
    expect(await Promise.all([render('a'), render('b')])).toEqual(['A false', 'B false'])
  })

  it('has no fallback registry, and refuses a handle in another app', async () => {
    let store
    const first = createPage(() => (store = useName()) && (() => store.get('me').name))
    await renderToString(first)
    expectCode(useName, 'no-plugin', '"names"')
    createPage(() => {}).runWithContext(() => expectCode(() => store.get('me'), 'foreign-request'))
    expect(store.ids()).toEqual(['me'])
    first.runWithContext(clearCacheStores)
    expect(store.ids()).toEqual([])
  })
})

it('refuses a server render without the plugin', async () => {
  const html = await renderToString(createSSRApp({ setup() {
    expectCode(useName, 'no-plugin')
    return () => 'checked'
  } }))
  expect(html).toBe('checked')
})

it('has no fallback registry from the moment that a server installs the plugin', () => {
  vi.stubGlobal('window', undefined)
  const [first, second] = [1, 2].map(() => createSSRApp({}).use(cacheStorePlugin))
  expectCode(useName, 'no-plugin')
  const store = first.runWithContext(useName)
  second.runWithContext(() => expectCode(store.ids, 'foreign-request'))
})
