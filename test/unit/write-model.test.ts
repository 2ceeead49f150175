import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { clearCacheStores, defineDataStore, defineListStore, inBatches, invalidateCacheStores } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { createModelServer } from '../support/model-server.ts'
import { mount, settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const stepOf = (...types) => fc.record({
  type: fc.constantFrom(...types),
  index: fc.nat(7),
  fate: fc.constantFrom('ok', 'ok', 'ok', 'empty', 'refused', 'down', 'lost'),
})
const step = fc.oneof(
  { arbitrary: stepOf('advance'), weight: 8 },
  { arbitrary: stepOf('mutate', 'mutate', 'mutate', 'insert', 'delete'), weight: 4 },
  { arbitrary: stepOf('push', 'notify', 'notifyList', 'notifyAll', 'refresh', 'reloadList', 'loadMore', 'loadMore', 'clear'), weight: 4 },
)

it.each([['one by one', false], ['in batches', true]])('agrees with its server through loads %s, pages, pushes, writes and clears', async (_how, isBatched) => {
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: 'max' }), async (steps) => {
    const server = createModelServer([1, 2, 3, 4])
    const useRows = defineDataStore(isBatched ? inBatches(server.getMany) : server.getOne)
    const rows = useRows()
    const list = defineListStore(useRows, (_filter, { cursor }) => server.getPage(cursor))().get(() => 'all')

    /** What the visitor has been told is saved: changes by the post's first change, and deleted posts. */
    const [saved, deleted] = [new Map(), new Set()]
    const faults = []
    function check({ user, changes }) {
      const [name] = changes
      if (user !== server.user) faults.push(`${name} is the earlier user's`)
      if (new Set(changes).size < changes.length) faults.push(`a change counts twice in ${changes}`)
      if (saved.get(name)?.some(change => !changes.includes(change))) faults.push(`a saved change is missing from ${changes}`)
      if (deleted.has(name)) faults.push(`${name} is back`)
    }

    // The screen: the list, and a detail page for post 1.
    const shown = () => list.items.map(row => row.data).filter(Boolean)
    const { unmount } = mount(() => () => {
      const names = shown().map(({ changes }) => changes[0])
      if (new Set(names).size < names.length || new Set(list.ids).size < list.ids.length) faults.push(`a row shows twice in ${names}`)
      for (const record of [...shown(), rows.get(1).data]) if (record) check(record)
      return null
    })

    let unsettled = 0
    function track(promise, onSuccess = () => {}) {
      unsettled++
      promise.then(onSuccess, () => {}).then(() => unsettled--)
    }
    let count = 0
    const pick = (ids, index) => ids[index % ids.length]
    const onScreen = index => pick([1, ...list.ids].filter(id => rows.peek(id)), index)
    /** Somebody else changes a post. Returns its id. */
    function changeElsewhere(index) {
      const id = pick([...server.posts.keys()], index)
      server.posts.get(id)?.push(`elsewhere ${++count}`)
      return id
    }

    const act = {
      advance: ({ index }) => server.advance(index),
      mutate({ index, fate }) {
        const [id, change] = [onScreen(index), `change ${++count}`]
        if (id === undefined) return
        const [name] = rows.peek(id).changes
        const optimistic = old => ({ ...old, changes: [...old.changes, change] })
        const writing = rows.mutate(id, { optimistic, request: ({ id }) => server.change(id, change, fate) })
        track(writing, () => saved.set(name, [...saved.get(name) ?? [], change]))
      },
      delete({ index, fate }) {
        const id = onScreen(index)
        if (id === undefined) return
        const [name] = rows.peek(id).changes
        track(rows.deleteData(id, ({ id }) => server.delete(id, fate)), () => deleted.add(name))
      },
      insert({ index, fate }) {
        // Before the first page is there, nothing can hold it back until the answer.
        if (!list.data) return
        const name = `inserted ${++count}`
        track(list.insert({ user: server.user, changes: [name] }, { at: index % 2 ? 'start' : 'end', request: () => server.create(name, fate) }))
      },
      push({ index }) {
        const id = changeElsewhere(index)
        if (id === undefined) return
        // A push that already has a pending write of ours cannot be told from one that has not.
        if (server.open.some(({ writtenId, respond }) => writtenId === id && respond)) track(rows.invalidate(id))
        else rows.setData(id, server.recordOf(id, server.user))
      },
      notify: ({ index }) => track(rows.invalidate(changeElsewhere(index))),
      notifyList: () => server.add(`added ${++count}`) && track(list.refresh()),
      notifyAll({ index }) {
        changeElsewhere(index)
        track(invalidateCacheStores())
      },
      refresh: () => track(rows.get(1).refresh()),
      reloadList: () => track(list.refresh()),
      loadMore: () => track(list.loadMore()),
      clear() {
        server.user++
        clearCacheStores()
      },
    }

    async function quiet() {
      for (let round = 0; round < 2 || server.open.length; round++) {
        expect(round).toBeLessThan(200)
        server.advance(0)
        await vi.advanceTimersByTimeAsync(server.open.length ? 1 : 20_000)
        await settle()
      }
    }

    await quiet()
    for (const each of steps) {
      act[each.type](each)
      await vi.advanceTimersByTimeAsync(1)
      await settle()
    }
    await quiet()
    while (list.hasMore) {
      track(list.loadMore())
      await quiet()
    }

    const byId = (a, b) => a.id - b.id
    const end = { faults: [...faults], unsettled, isSaving: rows.isSaving(), list: shown().sort(byId), detail: rows.get(1).data?.changes }
    // Before any assertion, so that a case that fails leaves nothing to the next.
    unmount()
    clearCacheStores()
    const posts = [...server.posts.keys()].map(id => server.recordOf(id, server.user))
    expect(end).toEqual({ faults: [], unsettled: 0, isSaving: false, list: posts, detail: server.posts.get(1) })
    expect(takeWarnings().filter(warning => !/still-waiting|request-loop|many-requests/.test(warning))).toEqual([])
  }), { seed: 19, numRuns: Number(process.env.RUNS ?? 100) })
})
