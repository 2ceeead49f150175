// Which of two values counts, where a write, a page, a fill or a patch meets a load.
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { computed, ref, watch } from 'vue'
import { defineDataStore, inBatches } from '../../src/runtime/index.ts'
import { manualDataStore, manualWrite, nextTurn } from '../support/loads.ts'
import { inScope, settle, show } from '../support/unit.ts'

afterEach(() => vi.useRealTimers())

/** A shown id with the data 'old', and a way to start another store's load that will fill it. */
async function setUp({ hasData = true } = {}) {
  const manual = manualDataStore()
  if (hasData) {
    show(() => manual.store.get(1).data)
    await manual.answer(1, 'old')
    manual.calls.length = 0
  }
  let reads = 0
  function startRead() {
    const answer = Promise.withResolvers()
    defineDataStore(async (_id, { fill }) => fill(manual.use, 1, await answer.promise))().get(++reads)
    return (value = 'read') => answer.resolve(value) ?? settle()
  }
  const write = manualWrite()
  const mutate = optimistic => manual.store.mutate(1, { optimistic, request: write.request }).catch(() => {})
  return { ...manual, startRead, write, mutate }
}

describe('a read that began during a write, and lands after it,', () => {
  it.each([
    ['was saved', write => write.answer('saved'), 'saved', 1],
    ['was answered with nothing', write => write.answer(undefined), 'changed', 2],
    ['may have been saved', write => write.refuse({ status: 503 }), 'old', 2],
    ['was refused', write => write.refuse({ status: 422 }), 'read', 0],
  ])('where the write %s', async (_outcome, end, data, loads) => {
    const { store, startRead, write, mutate, calls, answer } = await setUp()
    mutate(() => 'changed')
    const land = startRead()
    await end(write)
    await land()
    expect(store.peek(1)).toBe(data)
    if (calls.length) await answer(1, data)
    expect(calls).toHaveLength(loads)
  })

  it('is taken by the id\'s own first load, which is then made again', async () => {
    const { store, write, mutate, answer, calls } = await setUp({ hasData: false })
    const entry = store.get(1)
    entry.refresh()
    store.invalidate(1)
    await settle()
    mutate()
    await write.refuse({ status: 503 })
    await answer(1, 'loaded')
    expect([entry.data, entry.status, calls.length]).toEqual(['loaded', 'pending', 4])
  })
})

describe('a read', () => {
  it('that began before a write with an empty answer does not undo it, and makes the id load', async () => {
    const { store, startRead, write, mutate, answer, calls } = await setUp()
    const land = startRead()
    mutate(() => 'changed')
    await write.answer(undefined)
    await land()
    await answer(1, 'loaded')
    expect([store.peek(1), calls.length]).toEqual(['loaded', 2])
  })

  it('that began before a patch is dropped, and makes the id load', async () => {
    const { store, startRead, asked } = await setUp()
    const land = startRead()
    store.setData(1, () => 'patched')
    await land()
    expect([store.peek(1), asked()]).toEqual(['patched', [1]])
  })

  it('that began before an updater made the whole value is dropped, with no load', async () => {
    const { store, startRead, calls } = await setUp({ hasData: false })
    const land = startRead()
    store.setData(1, () => 'made')
    await land()
    expect([store.get(1).data, calls]).toEqual(['made', []])
  })

  it('that began before a setData in mid-write stays dropped after the write\'s answer', async () => {
    const { store, startRead, write, mutate, answer, calls } = await setUp()
    mutate()
    const land = startRead()
    store.setData(1, 'pushed')
    await write.answer('saved')
    await land()
    await answer(1, 'loaded')
    expect([store.peek(1), calls.length]).toEqual(['loaded', 1])
  })

  it('that began before an invalidation whose reload failed gives the id its data, and leaves the error', async () => {
    const { store, startRead, refuse, calls } = await setUp()
    const land = startRead()
    store.invalidate(1)
    await settle()
    await refuse(1, 'down')
    await land()
    expect([store.get(1).data, store.get(1).error, calls.length]).toEqual(['read', 'down', 1])
  })

  it('that began before a first load which failed ends that failure', async () => {
    const { store, startRead, refuse } = await setUp({ hasData: false })
    const land = startRead()
    const entry = store.get(1)
    await refuse(1, 'down')
    await land()
    expect([entry.data, entry.status, entry.error]).toEqual(['read', 'success', undefined])
  })

  it('gives way to the answer of its own load', async () => {
    const use = defineDataStore((id, { fill }) => fill(use, id, 'embedded') ?? 'answer')
    expect((await use().load(1)).data).toBe('answer')
  })

  it('that a batch fills in is as old as the batch\'s first load', async () => {
    const { use, store } = await setUp()
    const loading = defineDataStore(inBatches((ids, { fill }) => fill(use, 1, 'read') ?? ids.map(id => ({ id }))))().load(1)
    store.setData(1, 'newer')
    await loading
    expect(store.peek(1)).toBe('newer')
  })

  it('is filled in by a batch outside any store', async () => {
    const { use, store } = await setUp()
    await inBatches((ids, { fill }) => fill(use, 1, 'read') ?? ids.map(id => ({ id })))(1)
    expect(store.peek(1)).toBe('read')
    await expect(inBatches((_ids, { fill }) => fill('posts', 1, 1))(1)).rejects.toMatchObject({ code: 'not-a-data-store' })
  })

  it('is filled in by a write, under its context', async () => {
    const { use, store } = await setUp()
    await store.mutate(2, { request: ({ fill }) => fill(use, 1, 'embedded') ?? 'saved' })
    expect(store.peek(1)).toBe('embedded')
  })
})

describe('a write', () => {
  it('replays its change only when the data under it changes', async () => {
    const { store, mutate } = await setUp()
    const optimistic = vi.fn(old => `${old}!`)
    mutate(optimistic)
    store.invalidate(1)
    expect(optimistic).toHaveBeenCalledOnce()
  })

  it('does not make an id fresh that was invalidated before it', async () => {
    const { store, calls } = await setUp({ hasData: false })
    store.setData(1, 'old')
    store.invalidate(1)
    await store.mutate(1, { request: () => 'saved' })
    expect([store.get(1).data, calls.length]).toEqual(['saved', 1])
  })

  it('leaves a first load under way when it is refused, and lets one start', async () => {
    const { store, write, mutate, calls } = await setUp({ hasData: false })
    mutate()
    store.get(1)
    await write.refuse({ status: 422 })
    expect([store.get(1).status, calls.map(call => call.signal.aborted)]).toEqual(['pending', [false]])
  })

  it('that fails in doubt does not turn a later 404 into a deletion', async () => {
    const { store, write, mutate, refuse } = await setUp()
    mutate()
    await write.refuse({ status: 503 })
    await refuse(1, { status: 404 })
    expect(store.peek(1)).toBe('old')
  })

  it('that deletes, and is refused, does not either', async () => {
    const { store, refuse } = await setUp()
    await store.deleteData(1, () => Promise.reject({ status: 403 })).catch(() => {})
    store.get(1).refresh()
    await refuse(1, { status: 404 })
    expect(store.peek(1)).toBe('old')
  })

  it('that deletes gives its error the fields of a 404', async () => {
    const { store } = await setUp()
    await store.deleteData(1, () => {})
    expect(store.get(1).error).toMatchObject({ statusMessage: 'Not Found', statusText: 'Not Found' })
  })

  it('gives its request a copy of the id, and names the id when it is cancelled', async () => {
    const { store } = manualDataStore(undefined, { name: 'pages' })
    const writing = store.mutate({ page: 1 }, { request: ({ id }) => new Promise(() => id.page++) })
    expect(store.ids()).toEqual([{ page: 1 }])
    store.clear()
    await expect(writing).rejects.toThrow(/write-cancelled in store "pages"/)
  })

  it('that is answered after a clear makes its id load again, if that is on screen', async () => {
    const { store, write, mutate, answer, calls } = await setUp()
    mutate()
    store.clear()
    await settle()
    await answer(1, 'loaded before the save')
    await write.answer('saved')
    expect([store.peek(1), calls.length]).toEqual(['loaded before the save', 2])
  })

  it('tells the readers of isSaving() alone, and only of writes', async () => {
    const { store, write, mutate } = await setUp()
    const seen = show(() => store.isSaving())
    const seenOfId = show(() => store.isSaving(1))
    for (const change of [() => store.setData(2, 'other'), () => store.invalidate(2), () => void mutate(), () => write.answer('old')]) {
      await change()
      await settle()
    }
    expect([seen, seenOfId]).toEqual([[false, true, false], [false, true, false]])
  })
})

describe('setData', () => {
  it.each([[undefined], [() => undefined]])('with %s leaves the data as it is', async (value) => {
    const { store } = await setUp()
    store.setData(1, value)
    expect(store.peek(1)).toBe('old')
  })

  it('calls no updater for an id that is not there yet', async () => {
    const { store } = await setUp()
    const updater = vi.fn()
    store.setData(null, updater)
    expect(updater).not.toHaveBeenCalled()
  })

  it('gives an updater the confirmed data, and not a pending change', async () => {
    const { store, mutate } = await setUp()
    mutate(old => `${old}!`)
    const update = vi.fn(old => `${old}?`)
    store.setData(1, update)
    expect([update.mock.calls, store.peek(1)]).toEqual([[['old']], 'old!'])
  })
})

describe('a change', () => {
  it('triggers only the refs that differ', async () => {
    const { store, answer, refuse } = manualDataStore(given => ({ given: () => given }))
    const entry = store.get(1)
    const seen = []
    for (const field of ['data', 'error', 'status']) inScope(() => watch(entry.given()[field], () => seen.push(field), { flush: 'sync' }))
    await answer(1, 'data')
    entry.refresh()
    await refuse(1, 'down')
    expect(seen).toEqual(['data', 'status', 'status', 'error', 'status'])
  })

  it('leaves a reader of the status alone when only the data differs', async () => {
    const { store } = await setUp()
    const seen = show(() => store.get(1).status)
    store.setData(1, 'pushed')
    await settle()
    expect(seen).toEqual(['success'])
  })

  it('tells those who peek only of other data', async () => {
    const { store, answer } = await setUp()
    const read = vi.fn(() => store.peek(1))
    show(read)
    store.get(1).refresh()
    await answer(1, 'old')
    expect(read).toHaveBeenCalledOnce()
  })

  it('to a ref keeps what the load had thrown, for load', async () => {
    const { store, refuse } = manualDataStore()
    const entry = store.get(1)
    inScope(() => watch(() => entry.error, () => entry.data = 'fallback', { flush: 'sync' }))
    const loading = expect(store.load(1)).rejects.toBe('down')
    await refuse(1, 'down')
    await loading
    expect(entry).toMatchObject({ data: 'fallback', status: 'error', error: 'down' })
  })
})

describe('an invalidation', () => {
  it('of an entry that nobody shows resolves after the load that follows one which it may not abort', async () => {
    const { store, calls, answer } = manualDataStore()
    store.get(1)
    store.invalidate(1)
    await settle()
    const done = vi.fn()
    store.invalidate(1).then(done)
    await answer(1, 'earlier')
    expect([calls.length, done.mock.calls.length]).toEqual([3, 0])
    await answer(1, 'later')
    expect(done).toHaveBeenCalled()
  })

  it('fires no watcher of the data while it may not abort the load', async () => {
    const { store } = manualDataStore(({ data }) => ({ own: () => data }))
    const watcher = vi.fn()
    inScope(() => watch(store.get(1).own(), watcher, { flush: 'sync' }))
    for (const _round of [1, 2]) {
      store.invalidate(1)
      await settle()
    }
    expect(watcher).not.toHaveBeenCalled()
  })

  it('counts a reader of the status alone as showing the entry', async () => {
    const { store, answer, calls } = manualDataStore()
    const entry = store.get(1)
    const status = computed(() => entry.status)
    show(() => status.value)
    await answer(1, 'data')
    const done = vi.fn()
    store.invalidate(1).then(done)
    await settle()
    expect([calls.length, done.mock.calls.length]).toEqual([2, 0])
  })

  it('does not abort the load that a refresh in the same tick has started', async () => {
    const { store, calls } = await setUp()
    store.invalidate(1)
    store.get(1).refresh()
    store.setData(2, 'other')
    await settle()
    expect(calls.map(call => call.signal.aborted)).toEqual([false])
  })
})

describe('a batched loader', () => {
  const setUpBatch = (wrap) => {
    const fetch = vi.fn(ids => ids.map(id => ({ id })))
    return { fetch, store: defineDataStore(wrap(inBatches(fetch)))() }
  }

  it('heeds a wrapper\'s own signal in its first call', async () => {
    const own = new AbortController()
    const { store, fetch } = setUpBatch(batched => id => batched(id, { signal: own.signal }))
    const entry = store.get(1)
    own.abort()
    await nextTurn()
    expect([fetch.mock.calls, entry.error.name, entry.error.message]).toEqual([[], 'AbortError', 'The load was aborted.'])
  })

  it.each(['before', 'after'])('asks for no id whose load is aborted %s it joins, with the same context', async (when) => {
    const { store, fetch } = setUpBatch(batched => async (id, context) => batched(await id, context))
    store.get(1)
    if (when === 'after') await settle()
    store.remove(1)
    await nextTurn()
    expect(fetch).not.toHaveBeenCalled()
  })

  it('makes no AbortController for each id', async () => {
    const { store } = setUpBatch(batched => batched)
    const controllers = vi.spyOn(globalThis, 'AbortController')
    onTestFinished(() => controllers.mockRestore())
    await Promise.all([1, 2, 3].map(store.load))
    expect(controllers).not.toHaveBeenCalled()
  })

  it('takes a context with no signal', async () => {
    expect(await inBatches(ids => ids.map(id => ({ id })))(1, {})).toEqual({ id: 1 })
  })
})

describe('a view with keepPrevious', () => {
  it('shows the new id\'s own old data while that loads again', async () => {
    const { store, answer } = manualDataStore()
    const id = ref(1)
    const view = store.get(id, { keepPrevious: true })
    await answer(1, 'one')
    expect(view.data).toBe('one')
    store.setData(2, 'old two')
    store.invalidate(2)
    id.value = 2
    expect([view.data, view.status]).toEqual(['old two', 'pending'])
  })

  it('gives the error and the refresh of the new id, and forgets an id that has failed', async () => {
    const { store, answer, refuse, asked } = manualDataStore(({ id }) => ({ id }))
    const id = ref(1)
    const view = store.get(id, { keepPrevious: true })
    await answer(1, 'one')
    store.get(1).refresh()
    await refuse(1, 'down')
    expect(view.id).toBe(1)
    id.value = 2
    view.refresh()
    expect([view.id, view.error, asked().slice(-2)]).toEqual([1, undefined, [2, 2]])
    await refuse(2, 'gone')
    expect(view.id).toBe(2)
    id.value = 3
    expect(view.id).toBe(3)
  })

  it('does not bring the previous id back after a clear', async () => {
    const { store, answer } = manualDataStore()
    const id = ref(1)
    const view = store.get(id, { keepPrevious: true })
    await answer(1, 'one')
    expect(view.data).toBe('one')
    id.value = 2
    expect(view.data).toBe('one')
    store.clear()
    expect([view.data, store.ids()]).toEqual([undefined, [2]])
  })

  it('brings no removed entry back when it is awaited', async () => {
    const { store } = manualDataStore()
    const view = store.get(() => 1, { keepPrevious: true })
    store.remove(1)
    await view
    expect(store.ids()).toEqual([])
  })
})
