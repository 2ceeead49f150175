// Vue runs the queued watchers of all requests in one batch, in the async context of one of them.
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { effectScope, nextTick, ref, watch, withAsyncContext } from 'vue'
import { defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily } from '../../src/runtime/index.ts'
import { startServer } from '../support/requests.ts'
import { settle } from '../support/unit.ts'

/** Whether a queued and a sync watcher run that `start` makes with `watchBoth`. */
async function runsOf(start) {
  const runs = []
  const source = ref(0)
  function watchBoth() {
    watch(source, () => runs.push('queued'))
    watch(source, () => runs.push('sync'), { flush: 'sync' })
    return {}
  }
  const pinia = createPinia()
  await startServer().request(async () => {
    await start(watchBoth, pinia)
    source.value++
    await nextTick()
  }, { plugins: [pinia] })
  return runs
}

describe('only sync watchers run for', () => {
  it.each([
    ['a family\'s setup', watchBoth => defineStoreFamily(id => defineStore(id, watchBoth))().get('a')],
    ['a Pinia store first used in a creator', watchBoth => defineCacheStore(() => ({ store: defineStore('s', watchBoth)() }))().get(1)],
    ['a Pinia store first used in getRecord', watchBoth => defineRecordStore(() => defineStore('s', watchBoth)(), () => ({}))().get(1)],
    ['a loader', watchBoth => defineDataStore(watchBoth)().load(1)],
    ['a Pinia plugin that was added later', (watchBoth, pinia) => {
      defineCacheStore(() => ({}))().get(1)
      pinia.use(watchBoth)
      defineStoreFamily(id => defineStore(id, {}))().get('a')
    }],
  ])('%s', async (_where, start) => {
    expect(await runsOf(start)).toEqual(['sync'])
  })

  it.each(['before', 'after'])('a creator\'s $subscribe to a store that was made %s the first entry', async (when) => {
    const listener = vi.fn()
    const useCounter = defineStore('counter', { state: () => ({ n: 0 }) })
    await startServer().request(async ({ app }) => {
      if (when === 'after') defineCacheStore(() => ({}))().get(1)
      const counter = app.runWithContext(useCounter)
      counter.$subscribe(() => listener('outside'))
      defineCacheStore(() => ({
        queued: counter.$subscribe(() => listener('queued')),
        sync: counter.$subscribe(() => listener('sync'), { flush: 'sync' }),
      }))().get(1)
      counter.n++
      await nextTick()
    }, { plugins: [createPinia()] })
    expect(listener.mock.calls).toEqual([['sync'], ['outside']])
  })
})

it('keeps the watchers of a Pinia store that was first used outside a creator', async () => {
  expect(await runsOf((watchBoth, pinia) => {
    const useStore = defineStore('s', watchBoth)
    defineCacheStore(() => ({}))().get(1)
    useStore(pinia)
    defineCacheStore(() => ({ store: useStore() }))().get(1)
  })).toEqual(['sync', 'queued'])
})

it('gives a plugin\'s watcher its own entry inside runWithContext', async () => {
  const useUser = defineCacheStore(() => ({ name: ref('') }))
  const { request } = startServer()
  const shared = settle()
  const seen = {}
  await Promise.all(['a', 'b'].map(name => request(async ({ app }) => {
    const [source, appScope] = [ref(0), effectScope()]
    useUser().get('me').name = name
    appScope.run(() => watch(source, () => appScope.run(() => app.runWithContext(() => {
      try {
        seen[name] = useUser().get('me').name
      }
      catch (error) {
        seen[name] = error.code
      }
    }))))
    await shared
    source.value++
    await nextTick()
  })))
  expect(seen).toEqual({ a: 'a', b: 'b' })
})

it('refuses useX() to a watcher whose flush falls just after a setup has resumed, and not to that setup\'s own first run', async () => {
  const use = defineCacheStore(() => ({}))
  const source = ref(0)
  const codes = []
  function note() {
    try {
      codes.push(use() && 'allowed')
    }
    catch (error) {
      codes.push(error.code)
    }
  }
  await startServer().render(async () => {
    const [waiting, restore] = withAsyncContext(() => undefined)
    await waiting
    source.value++
    restore()
    watch(ref(), note, { immediate: true })
    await Promise.resolve()
    return () => null
  }, { before: () => watch(source, note) })
  expect(codes).toEqual(['allowed', 'server-watcher'])
})

it('lets a sync watcher call useX() while another request\'s flush is waiting', async () => {
  const use = defineCacheStore(() => ({}))
  await startServer().request(() => {
    const source = ref(0)
    watch(source, () => {})
    watch(source, () => use().get(1), { flush: 'sync' })
    source.value++
    expect(use().ids()).toEqual([1])
  })
})
