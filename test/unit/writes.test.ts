import { afterEach, describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, reactive, ref, toRaw, watch, watchEffect } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { cacheStorePlugin, clearCacheStores, defineDataStore } from '../../src/runtime/index.ts'
import { defaultRegistry } from '../../src/runtime/core/registry.ts'
import { endRegistry } from '../../src/runtime/core/store.ts'
import { takeWarnings } from '../support/console.ts'
import { manualDataStore, manualWrite, nextTurn } from '../support/loads.ts'
import { startServer } from '../support/requests.ts'
import { inScope, mount, settle, show } from '../support/unit.ts'

afterEach(() => {
  // Or an unsent write would go on guarding the page.
  endRegistry(defaultRegistry())
  vi.useRealTimers()
})

/** A store that shows id 1 with 10 likes. `seen` has every value that its entry has had since. */
async function setUp(options?) {
  const manual = manualDataStore(undefined, { name: 'posts', ...options })
  const entry = manual.store.get(1)
  show(() => manual.store.get(1).data)
  await manual.answer(1, 10)
  manual.calls.length = 0
  const seen = []
  inScope(() => watch(() => entry.data, value => seen.push(value), { flush: 'sync' }))
  const write = manualWrite()
  const like = (id = 1) => manual.store.mutate(id, { optimistic: old => old + 1, request: write.request }).catch(error => error)
  return { ...manual, entry, seen, write, like }
}

const isPageGuarded = () => !window.dispatchEvent(new Event('beforeunload', { cancelable: true }))

describe('mutate', () => {
  it('shows its change at once, and swaps it for the answer in one step', async () => {
    const { like, write, seen, entry, calls } = await setUp()
    const liking = like()
    expect(entry).toMatchObject({ data: 11, status: 'success' })
    await write.answer(15)
    expect(await liking).toBe(15)
    expect([seen, calls]).toEqual([[11, 15], []])
  })

  it('sends the requests of one id one at a time, and lets other ids go', async () => {
    const { like, write, seen } = await setUp()
    for (const id of [1, 1, 2]) like(id)
    expect(write.calls.map(call => call.id)).toEqual([1, 2])
    await write.answer(11)
    expect(write.calls.map(call => call.id)).toEqual([1, 2, 1])
    expect(seen).toEqual([11, 12])
  })

  it.each([
    [{ statusCode: 400 }, 0], [{ status: 499 }, 0], [{ response: { status: 422 } }, 0],
    [{ statusCode: 404 }, 1], [{ response: { status: 409 } }, 1], [{ status: 410 }, 1], [{ status: 412 }, 1],
    [{ statusCode: 500 }, 1], [{ statusCode: 399 }, 1], [new TypeError('offline'), 1], [undefined, 1],
  ])('drops only its own change after the failure %j, and reloads %i times after the last write', async (reason, reloads) => {
    const { like, write, seen, entry, calls } = await setUp()
    const [first] = [like(), like()]
    await write.refuse(reason)
    expect(await first).toBe(reason)
    expect([seen, entry.error, calls]).toEqual([[11, 12, 11], undefined, []])
    await write.answer(11)
    expect(calls).toHaveLength(reloads)
  })

  it('keeps its change and reloads after an answer of undefined', async () => {
    const { like, write, seen, answer } = await setUp()
    const liking = like()
    await write.answer(undefined)
    expect(await liking).toBeUndefined()
    await answer(1, 20)
    expect(seen).toEqual([11, 20])
  })

  it('needs no optimistic', async () => {
    const { store, seen, calls } = await setUp()
    await store.mutate(1, { request: () => 12 })
    expect([seen, calls]).toEqual([[12], []])
  })

  it('keeps the data for an optimistic that returns nothing', async () => {
    const { store, entry, write } = await setUp()
    store.mutate(1, { optimistic() {}, request: write.request }).catch(() => {})
    expect(entry.data).toBe(10)
  })

  it('calls no optimistic while there is no data, and shows its change on the first load unless that could count twice', async () => {
    const { store, like, answer, write } = await setUp()
    const [liked, renamed] = [store.get(2), store.get(3)]
    like(2)
    store.mutate(3, { optimistic: old => ({ ...old, title: 'new' }), request: write.request }).catch(() => {})
    expect([liked.data, renamed.data]).toEqual([undefined, undefined])
    await answer(2, 5)
    await answer(3, { id: 3, title: 'old' })
    expect([liked.data, renamed.data.title]).toEqual([5, 'new'])
  })

  it('gives its answer to an id whose first load is under way, or that nobody has read', async () => {
    const { store, like, write, calls } = await setUp()
    store.get(2)
    like(2)
    like(3)
    await write.answer({ id: 2, likes: 7 })
    await write.answer({ id: 3, likes: 8 })
    expect([store.peek(2).likes, store.peek(3).likes, calls[0].signal.aborted]).toEqual([7, 8, true])
  })

  it('loads again if the first load began after its request, and so may have had it', async () => {
    const { store, like, write, asked, answer } = await setUp()
    like(2)
    show(() => store.get(2).data)
    await answer(2, 5)
    await write.answer(6)
    expect(asked()).toEqual([2, 2])
  })

  it('ends a failed load\'s error with its answer', async () => {
    const { store, entry, refuse } = await setUp()
    entry.refresh()
    await refuse(1, 'down')
    await store.mutate(1, { request: () => 12 })
    expect(entry).toMatchObject({ data: 12, status: 'success', error: undefined })
  })

  it('does not make its caller depend on the data', async () => {
    const { store, write } = await setUp()
    const source = ref(0)
    const effect = vi.fn(() => store.mutate(1, { optimistic: old => old + source.value, request: write.request }).catch(() => {}))
    inScope(() => watchEffect(effect, { flush: 'sync' }))
    source.value++
    expect(effect).toHaveBeenCalledOnce()
  })
})

describe('a read that overlaps a write', () => {
  it('is given up, and made again after the write', async () => {
    const { entry, like, write, calls, answer, seen } = await setUp()
    const refreshing = entry.refresh()
    like()
    await refreshing
    await answer(1, 10)
    await write.answer(11)
    expect(calls.map(call => call.signal.aborted)).toEqual([true, false])
    await answer(1, 30)
    expect(seen).toEqual([11, 30])
  })

  it.each([['refresh', ({ entry }) => entry.refresh()], ['invalidate', ({ store }) => store.invalidate(1)]])(
    'by %s waits for the last write, and its caller does not', async (_how, reload) => {
      const scene = await setUp()
      scene.like()
      scene.like()
      await reload(scene)
      await scene.store.load(1)
      await scene.write.answer(11)
      expect(scene.calls).toEqual([])
      await scene.write.answer(12)
      expect(scene.asked()).toEqual([1])
    })

  it.each([[20], [old => old + 10]])('by setData(%s) leaves the pending change as it shows, and is checked afterwards', async (value) => {
    const { store, like, write, seen, asked } = await setUp()
    like()
    store.setData(1, value)
    await write.answer(11)
    expect([seen, asked()]).toEqual([[11], [1]])
  })
})

describe('an optimistic that throws', () => {
  const raise = () => {
    throw new Error('raised')
  }

  it.each([0, 1])('fails its write alone, unsent, behind %i others', async (others) => {
    const { store, like, write, entry } = await setUp()
    if (others) like()
    await expect(store.mutate(1, { optimistic: raise, request: write.request })).rejects.toThrow('raised')
    like()
    expect(entry.data).toBe(11 + others)
    for (let answered = 0; answered <= others; answered++) await write.answer(20)
    expect([write.calls.length, store.isSaving(), isPageGuarded()]).toEqual([1 + others, false, false])
  })

  it('at a replay rejects, and is never sent', async () => {
    const { store, write, entry, like } = await setUp()
    like()
    const failing = expect(store.mutate(1, { optimistic: old => old === 11 ? 12 : raise(), request: write.request })).rejects.toThrow('raised')
    await write.answer(20)
    await failing
    expect([entry.data, store.isSaving(1), write.calls.length]).toEqual([20, false, 1])
  })
})

describe('development', () => {
  function warningsOf(optimistic) {
    const { store } = manualDataStore(undefined, { name: 'posts' })
    const post = { likes: NaN, tags: ['a'], byUser: new Map([[1, { seen: new Set() }]]) }
    store.setData(1, Object.assign(post, { self: post }))
    store.mutate(1, { optimistic, request: manualWrite().request }).catch(() => {})
    return takeWarnings()
  }

  it.each([
    ['sets a field', old => void (old.likes = 1), 'edited'],
    ['deletes a field', old => void delete old.self, 'edited'],
    ['pushes to an array', old => old.tags.push('b') && { ...old }, 'edited'],
    ['adds to a Set in a Map', old => old.byUser.get(1).seen.add(2) && { ...old }, 'edited'],
    ['is async', async old => old, 'promise'],
  ])('warns of an optimistic that %s', (_fault, optimistic, word) => {
    expect(warningsOf(optimistic)).toEqual([expect.stringMatching(`bad-optimistic in store "posts".*${word}`)])
  })

  it('says nothing of one that returns a copy', () => {
    expect(warningsOf(old => ({ ...old, tags: [...old.tags, 'b'] }))).toEqual([])
  })
})

describe('a pending write', () => {
  it('shows in isSaving, of its id and of the store', async () => {
    const { store, like, write } = await setUp()
    const saving = computed(() => [store.isSaving(1), store.isSaving(ref(2)), store.isSaving(undefined), store.isSaving()].join())
    expect(saving.value).toBe('false,false,false,false')
    store.mutate(2, { request: write.request })
    expect(saving.value).toBe('false,true,false,true')
    like()
    await write.answer(1)
    expect(saving.value).toBe('true,false,false,true')
    await write.answer(1)
    expect(saving.value).toBe('false,false,false,false')
  })

  it.each([{}, { max: 0, autoClearUnused: false }])('keeps its id from being freed, with %j', async (options) => {
    const { use, store } = manualDataStore(undefined, options)
    const write = manualWrite()
    store.setData(1, 10)
    store.mutate(1, { request: write.request })
    inScope(use).stop()
    await nextTurn()
    expect(store.ids()).toEqual([1])
    await write.answer(11)
    await nextTurn()
    expect(store.ids()).toEqual([])
  })

  it('makes the browser ask before the page closes, until its answer has come', async () => {
    const { like, write, store } = await setUp()
    like()
    expect(isPageGuarded()).toBe(true)
    like()
    await write.answer(11)
    expect(isPageGuarded()).toBe(true)
    await write.answer(12)
    expect(isPageGuarded()).toBe(false)
    like()
    store.clear()
    expect(isPageGuarded()).toBe(false)
  })

  it.each([['remove', store => store.remove(1)], ['clear', store => store.clear()], ['clearCacheStores', clearCacheStores]])(
    'is rejected by %s: it is not sent, and an answer goes nowhere', async (_how, end) => {
      const { store, like, write, answer, asked, entry } = await setUp()
      const both = Promise.all([like(), like()])
      const ended = reactive(toRaw(entry))
      end(store)
      expect(await both).toMatchObject([1, 2].map(() => ({ name: 'AbortError', code: 'write-cancelled' })))
      expect([ended.data, store.isSaving(), write.calls[0].signal.aborted]).toEqual([10, false, true])
      await settle()
      await answer(1, 50)
      await write.answer(11)
      expect([store.get(1).data, write.calls.length]).toEqual([50, 1])
      // The server may have taken the write after it answered that load.
      expect(asked()).toEqual([1, 1])
    })

  it('works on a server, and ends with its request', async () => {
    const use = defineDataStore(() => 10)
    const { request } = startServer()
    const [saved, left] = await request(async () => [
      await use().load(1).then(() => use().mutate(1, { request: () => 11 })).then(() => use().peek(1)),
      { promise: use().mutate(1, { request: () => new Promise(() => {}) }).catch(error => error.code) },
    ])
    expect([saved, await left.promise]).toEqual([11, 'write-cancelled'])
  })
})

describe('deleteData', () => {
  it('takes the data away when its answer comes after a clear, and an older load after that', async () => {
    const { store, write, answer, refuse } = await setUp()
    store.deleteData(1, write.request).catch(() => {})
    store.clear()
    await settle()
    // Only the first invalidation aborts a load, so the deletion's answer leaves this one running.
    store.invalidate(1)
    await settle()
    await write.answer()
    await answer(1, 'read before the deletion')
    await refuse(1, { statusCode: 404 })
    expect([store.peek(1), store.get(1).error.statusCode]).toEqual([undefined, 404])
  })

  it('leaves no data and a 404, and makes no request for any reason', async () => {
    const { store, entry, calls, use } = await setUp()
    await store.deleteData(1)
    expect(entry).toMatchObject({ data: undefined, status: 'error', error: { statusCode: 404, status: 404, code: 'deleted' } })
    expect(entry.error.message).toMatch(/"posts".*id 1/)
    await store.invalidate()
    inScope(() => use().get(1))
    await expect(store.load(1)).rejects.toBe(entry.error)
    expect([store.peek(1), calls]).toEqual([undefined, []])
  })

  it('beats a load under way, and is undone by setData or refresh', async () => {
    const { store, entry, answer } = await setUp()
    entry.refresh()
    store.deleteData(1)
    await answer(1, 'older')
    store.setData(1, old => old && 'patched')
    expect(entry.data).toBeUndefined()
    store.setData(1, 12)
    expect(entry).toMatchObject({ data: 12, status: 'success', error: undefined })
    store.deleteData(1)
    entry.refresh()
    await answer(1, 13)
    expect(entry.data).toBe(13)
  })

  it('with a request waits its turn, and ignores the answer', async () => {
    const { store, entry, like, write, calls } = await setUp()
    like()
    const deleting = store.deleteData(1, write.request)
    expect([entry.error.statusCode, write.calls.length]).toEqual([404, 1])
    await write.answer(11)
    await write.answer({ ok: true })
    expect([await deleting, entry.data, entry.status, calls]).toEqual([undefined, undefined, 'error', []])
  })

  it('with a request deletes an id that has no data, and calls no later optimistic', async () => {
    const { store, write, like, calls } = await setUp()
    store.deleteData(2, write.request).catch(() => {})
    like(2)
    expect([store.get(2).data, store.get(2).error.statusCode, calls]).toEqual([undefined, 404, []])
  })

  it('brings the record back when its request fails', async () => {
    const { store, entry, write } = await setUp()
    const deleting = expect(store.deleteData(1, write.request)).rejects.toEqual({ status: 403 })
    await write.refuse({ status: 403 })
    await deleting
    expect(entry).toMatchObject({ data: 10, status: 'success', error: undefined })
  })

  it.each([[404, undefined], [500, 10]])('whose answer was lost is settled by the reload: after a %i the data is %s', async (status, data) => {
    const { store, entry, write, refuse } = await setUp()
    store.deleteData(1, write.request).catch(() => {})
    await write.refuse(new TypeError('offline'))
    await refuse(1, { status })
    expect(entry).toMatchObject({ data, error: { status } })
  })

  it('leaves the data of any other reload that finds nothing', async () => {
    const { store, entry, write, refuse, answer } = await setUp()
    store.deleteData(1, write.request).catch(() => {})
    await write.refuse(new TypeError('offline'))
    await answer(1, 11)
    entry.refresh()
    await refuse(1, { status: 404 })
    expect(entry.data).toBe(11)
  })

  it('is not undone by the answer of an earlier write, but by that of a later one', async () => {
    const { store, entry, like, write } = await setUp()
    like()
    store.deleteData(1)
    await write.answer(11)
    expect(entry.data).toBeUndefined()
    await store.mutate(1, { request: () => ({ id: 1 }) })
    expect(entry.data).toEqual({ id: 1 })
  })

  it('does nothing for an id that is not there yet', async () => {
    const { store } = await setUp()
    await store.deleteData(null)
    expect(store.get(null).status).toBe('idle')
  })
})

describe('a bad write', () => {
  const request = () => 1
  it.each([
    ['mutate', [1]], ['mutate', [1, request]], ['mutate', [1, { optimistic: old => old }]], ['mutate', [1, { request, optimistic: 11 }]],
    ['mutate', [undefined, { request }]], ['deleteData', [1, { request }]], ['deleteData', [null, request]],
  ])('by %s(%j) is refused, and changes nothing', async (method, args) => {
    const { store, entry } = await setUp()
    await expect(store[method](...args)).rejects.toMatchObject({ code: 'bad-write', message: expect.stringMatching(RegExp(`"posts".*${method}\\(`)) })
    expect([entry.data, store.isSaving()]).toEqual([10, false])
  })
})

describe('the error hook', () => {
  it('gets each failed load and write, and none that was only given up', async () => {
    const onError = vi.fn()
    mount(() => () => null, { install: app => app.use(cacheStorePlugin, { onError }) })
    const { store, entry, refuse, like, write } = await setUp()
    entry.refresh()
    entry.refresh()
    await refuse(1, 'down')
    like()
    await write.refuse('refused')
    like()
    store.clear()
    await write.refuse('aborted')
    expect(onError.mock.calls.map(([failure]) => failure)).toEqual([
      { type: 'load', store: 'posts', id: 1, error: 'down', reason: 'down' },
      { type: 'write', store: 'posts', id: 1, error: 'refused', reason: 'refused' },
    ])
  })

  it('may throw, or clear the stores', async () => {
    mount(() => () => null, { install: app => app.use(cacheStorePlugin, { onError() {
      clearCacheStores()
      throw new Error('in the hook')
    } }) })
    const { like, write } = await setUp()
    const both = Promise.all([like(), like()])
    await write.refuse({ status: 401 })
    expect(await both).toMatchObject([{ status: 401 }, { name: 'AbortError' }])
    expect(takeWarnings()).toEqual(['Error: in the hook'])
  })

  it('works on a plain Vue server', async () => {
    const onError = vi.fn()
    const use = defineDataStore(() => Promise.reject('down'))
    await renderToString(createSSRApp({ setup: () => use().get(1) && (() => null) }).use(cacheStorePlugin, { onError }))
    expect(onError).toHaveBeenCalledOnce()
  })
})

describe('timeout', () => {
  it('aborts a load that ignores its signal, and fails it with a 504', async () => {
    vi.useFakeTimers()
    const { store, calls, answer } = manualDataStore(undefined, { name: 'slow', timeout: 100 })
    const entry = store.get(1)
    await vi.advanceTimersByTimeAsync(99)
    expect(entry.status).toBe('pending')
    await vi.advanceTimersByTimeAsync(1)
    await answer(1, 'late')
    expect(entry).toMatchObject({ data: undefined, error: { code: 'timeout', statusCode: 504, message: expect.stringMatching(/"slow".*id 1/) } })
    expect(calls[0].signal.aborted).toBe(true)
  })

  it('lets the next write go when one hangs, and counts from its sending', async () => {
    vi.useFakeTimers()
    const { like, write, asked } = await setUp({ timeout: 100 })
    const both = Promise.all([like(), like()])
    await vi.advanceTimersByTimeAsync(199)
    await write.answer('late')
    await write.answer(12)
    expect(await both).toMatchObject([{ status: 504 }, 12])
    expect(asked()).toEqual([1])
  })

  it.each([100, Infinity])('of %d leaves no timer after an answer, a failure or the entry\'s end', async (timeout) => {
    vi.useFakeTimers()
    const { store, answer, refuse } = manualDataStore(undefined, { timeout })
    for (const id of [1, 2, 3]) store.get(id)
    expect(vi.getTimerCount()).toBe(timeout === Infinity ? 0 : 3)
    await answer(1, 'one')
    await refuse(2, 'down')
    store.remove(3)
    expect(vi.getTimerCount()).toBe(0)
  })
})
