import { createPinia, defineStore, setActivePinia } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import {
  computed, createSSRApp, effectScope, h, hasInjectionContext, nextTick, onScopeDispose, ref, shallowRef, watch, watchEffect, watchPostEffect,
} from 'vue'
import { renderToString } from 'vue/server-renderer'
import {
  cacheStorePlugin, clearCacheStores, defineCacheStore, defineRecordStore, defineStoreFamily, indexBy, useEntryData, watchRecordStore,
} from '../../src/runtime/index.ts'
import { getRequests } from '../../src/runtime/core/current-registry.ts'
import { takeWarnings } from '../support/console.ts'
import { startServer } from '../support/requests.ts'
import { expectCode, isInServerSetup, settle, textComponent } from '../support/unit.ts'

const useUser = defineCacheStore(() => ({ name: ref(''), ...useEntryData(() => 1) }), { name: 'user' })
const roaming = watchRecordStore(() => ({}), () => ({ name: ref('') }), { name: 'roaming' })
const methods = ['get', 'getRefs', 'find', 'has', 'ids', 'forEach', 'remove', 'clear', 'mount', 'unMount', 'getUseCount']

function usesOf(store) {
  const [view, { name }, { refresh }] = [store.get(() => 'me'), store.getRefs(() => 'me'), store.get('me')]
  return {
    refresh,
    load: () => store.load('me'),
    sync: [
      ...methods.map(method => () => store[method]('me')),
      () => view.name,
      () => (view.name = 'x'),
      () => name.value,
    ],
  }
}

async function expectAllToFail({ sync, load, refresh }, code) {
  for (const use of sync) expectCode(use, code, '"user"')
  for (const use of [load, refresh]) await expect(use()).rejects.toMatchObject({ code })
}

describe('isolation', () => {
  it('gives each request its own entries after a shared promise', async () => {
    const { request } = startServer()
    const shared = settle()
    const names = await Promise.all(['a', 'b'].map(name => request(async () => {
      useUser().get('me').name = roaming.get('me').name = name
      await shared
      return useUser().get('me').name + roaming.get('me').name
    })))
    expect(names).toEqual(['aa', 'bb'])
  })

  it('throws with no request, and in a request that renders no page', async () => {
    const { request, route } = startServer()
    const expectNone = () => {
      expectCode(useUser, 'no-request', '"user"')
      expectCode(() => roaming.get('me'), 'no-request', '"roaming"')
      expectCode(clearCacheStores, 'no-request')
    }
    expectNone()
    await route(expectNone)
    await request(() => route(expectNone))
  })

  it('throws for a handle or view in another request, outside any, and after its own', async () => {
    const { request } = startServer()
    const end = Promise.withResolvers()
    let uses
    const first = request(() => (uses = usesOf(useUser())) && end.promise)
    await request(() => expectAllToFail(uses, 'foreign-request'))
    await expectAllToFail(uses, 'foreign-request')
    end.resolve()
    await first
    await request(() => expectAllToFail(uses, 'request-ended'))
  })

  it('throws for useX() in a queued watcher, which may run as another request', async () => {
    const { request } = startServer()
    const shared = settle()
    const seen = []
    const note = label => () => {
      try {
        seen.push(`${label} ${useUser().get('me').name}`)
      }
      catch (error) {
        seen.push(error.code)
      }
    }
    await Promise.all(['a', 'b'].map(name => request(async () => {
      const source = ref(0)
      useUser().get('me').name = name
      watch(source, note('sync'), { flush: 'sync' })
      watch(source, note('queued'))
      await shared
      if (name === 'a') watch(ref(), note('first run'), { immediate: true })
      if (name === 'b') effectScope().run(() => watch(ref(), note('first run'), { immediate: true }))
      source.value++
      note('helper')()
      await nextTick()
    })))
    expect(seen.filter(line => !line.startsWith('sync'))).toEqual(
      expect.arrayContaining(['first run a', 'helper a', 'first run b', 'helper b', 'server-watcher']),
    )
    expect(seen.filter(line => line.startsWith('queued'))).toEqual([])
  })

  it('lets a handle go on where the fallback context is empty, but not where it is another request\'s', async () => {
    await startServer().request(() => {
      const store = useUser()
      const requests = Object.assign(getRequests(), { followsAwaits: false, current: () => undefined })
      expect(store.has('me')).toBe(false)
      requests.current = () => ({})
      expectCode(() => store.has('me'), 'foreign-request')
    })
  })

  it('refuses a family in an app with no Pinia, instead of taking the active one', async () => {
    setActivePinia(createPinia())
    await startServer().request(() => expectCode(() => defineStoreFamily(id => defineStore(id, {}))().get('a'), 'no-pinia'))
  })

  it('deletes a family\'s state at once, as the flush is shared by all requests', async () => {
    const pinia = createPinia()
    await startServer().request(() => {
      defineStoreFamily(id => defineStore(id, {}))().get('a').$dispose()
      expect(pinia.state.value).toEqual({})
    }, { plugins: [pinia] })
  })

  it('warns once when two plain Vue apps derive from one reactive record', async () => {
    const request = read => renderToString(createSSRApp({ setup: () => (read(), () => null) }).use(cacheStorePlugin))
    const define = (name, list) => defineRecordStore(indexBy(list), () => ({}), { name })
    const records = () => [{ id: 1 }, { id: 2 }]
    const shared = ref(records())
    const stores = [define('shared', shared), define('twin', shared), define('constant', shallowRef(records())), define('own', () => ref(records()).value)]
    const readAll = () => request(() => stores.forEach(use => [use().get(1), use().get(2)]))
    await readAll()
    expect(takeWarnings()).toEqual([])
    await readAll()
    expect(takeWarnings()).toEqual([expect.stringMatching(/shared-source in store "shared".* id 1\..*Fix: /)])
  })
})

describe('the end of a request', () => {
  function setUp() {
    const disposed = vi.fn()
    return { ...startServer(), disposed, use: defineCacheStore((id, own) => ({ none: onScopeDispose(() => disposed(id, own)) })) }
  }

  it('comes after a failure too', async () => {
    const { request, use, disposed } = setUp()
    await expect(request(() => use().get(1) && Promise.reject(new Error('failed')))).rejects.toThrow('failed')
    expect(disposed).toHaveBeenCalledOnce()
  })

  it.each(['resolve', 'reject'])('waits for waitUntil to %s', async (outcome) => {
    const { request, waitUntil, use, disposed } = setUp()
    const work = Promise.withResolvers()
    await request(({ event }) => use().get(1) && event.waitUntil(work.promise))
    expect(disposed).not.toHaveBeenCalled()
    expect(waitUntil).toHaveBeenCalledWith(work.promise)
    work[outcome]()
    await settle()
    expect(disposed).toHaveBeenCalledOnce()
  })

  it('waits for a streamed body', async () => {
    const { request, hooks, use, disposed } = setUp()
    const event = await request(({ event }) => {
      use().get(1)
      hooks['render:html']({}, { event, streaming: true })
      return event
    })
    expect(disposed).not.toHaveBeenCalled()
    hooks['render:html:close']({}, { event })
    expect(disposed).toHaveBeenCalledOnce()
  })

  it('lets a clean-up use its handle, but make no entry', async () => {
    const { request, use, disposed } = setUp()
    disposed.mockImplementation((id, own) => {
      if (id === 1) expect(own.remove(2)).toBe(true)
      expectCode(() => own.get(3), 'request-ended')
    })
    await request(() => [use().get(1), use().get(2)])
    expect(disposed).toHaveBeenCalledTimes(2)
  })
})

describe('work on the server', () => {
  it('runs a request\'s first getRecord once, beside a Pinia store that was made before it', async () => {
    const getRecord = vi.fn(id => ({ id }))
    const pinia = createPinia()
    await startServer().request(() => {
      defineStore('early', () => ({}))(pinia)
      const store = defineRecordStore(getRecord, () => ({}))()
      store.get(1)
      store.get(1)
    }, { plugins: [pinia] })
    expect(getRecord).toHaveBeenCalledOnce()
  })

  it('reruns a computed that an index reads in its app, also for a sync watcher that is ahead of the index', async () => {
    const inApp = []
    await startServer().request(() => {
      const list = ref([{ id: 1 }])
      const copy = computed(() => inApp.push(hasInjectionContext()) && [...list.value])
      const store = defineRecordStore(indexBy(copy), () => ({}))()
      watch(list, () => store.get(2), { flush: 'sync' })
      store.get(1)
      list.value = [{ id: 2 }]
    })
    expect(inApp.length).toBeGreaterThan(1)
    expect(inApp).not.toContain(false)
  })

  it('runs each computed once, whatever else is written, and again for its own input', async () => {
    const unrelated = ref(0)
    const counts = { index: 0, derive: 0, own: 0 }
    const useList = defineStore('list', { state: () => ({ list: Array.from({ length: 100 }, (_, id) => ({ id, n: 1 })) }) })
    const use = defineRecordStore(indexBy(() => ++counts.index && useList().list), record => ({ n: computed(() => ++counts.derive && record.n) }))
    const Cell = textComponent((props) => {
      const entry = use().get(() => props.id)
      unrelated.value++
      return () => entry.n
    })
    const Last = textComponent(() => {
      const entry = use().get(0)
      useList().list[0].n = 2
      // The component is in SSR setup again.
      counts.own = isInServerSetup()
      return () => entry.n
    })
    const cells = Array.from({ length: 1000 }, (_, place) => h(Cell, { id: place % 100 }))
    const { text } = await startServer().render(() => useList() && (() => [...cells, h(Last)]), { plugins: [createPinia()] })
    expect(text).toBe(`${'1'.repeat(1000)}2`)
    expect(counts).toEqual({ index: 1, derive: 101, own: true })
  })

  it('does not look a record up again after an unrelated write', async () => {
    const getRecord = vi.fn(() => ({}))
    await startServer().render(() => {
      const store = defineRecordStore(getRecord, () => ({}))()
      void [store.get(1), ref(0).value++, store.get(1)]
      return () => null
    })
    expect(getRecord).toHaveBeenCalledOnce()
  })

  it('notices a deleted record at once', async () => {
    await startServer().request(async () => {
      const list = ref([{ id: 1 }])
      const store = defineRecordStore(indexBy(list), () => ({}))()
      store.get(1)
      list.value = []
      expect(store.has(1)).toBe(false)
      expect(store.ids()).toEqual([])
      expect(() => store.get(1)).toThrow('not found')
    })
  })

  it('runs an entry\'s watchers as SSR setup would', async () => {
    const runs = []
    await startServer().request(async () => {
      const source = ref(0)
      defineCacheStore(() => {
        watch(source, n => runs.push(`immediate ${n}`), { immediate: true })
        watch(source, n => runs.push(`sync ${n}`), { flush: 'sync' })
        watchPostEffect(() => runs.push('post'))
        effectScope().run(() => watchEffect(() => runs.push(`nested ${source.value}`)))
        return {}
      })().get(1)
      source.value++
      await nextTick()
    })
    expect(runs).toEqual(['immediate 0', 'nested 0', 'sync 1'])
  })

  it('starts no timer and evicts nothing', async () => {
    const timer = vi.spyOn(globalThis, 'setTimeout')
    await startServer().request(async () => {
      const store = defineCacheStore(() => ({}), { gcTime: 10, max: 0 })()
      store.get(1)
      await settle()
      expect(store.ids()).toEqual([1])
      expect(timer.mock.calls).toEqual([])
    })
  })
})
