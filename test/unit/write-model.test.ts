import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { clearCacheStores, defineDataStore, defineListStore, inBatches, invalidateCacheStores } from '../../src/runtime/index.ts'
import { takeWarnings } from '../support/console.ts'
import { createModelServer } from '../support/model-server.ts'
import { dropAllStores, mount, settle } from '../support/unit.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

const stepOf = (...types) => fc.record({
  type: fc.constantFrom(...types),
  index: fc.nat(7),
  fate: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'ok', 'empty', 'blank', 'null', 'acknowledged', 'refused', 'refused', 'down', 'lost', 'lost'),
  variant: fc.nat(5),
})
const step = fc.oneof(
  { arbitrary: stepOf('advance'), weight: 11 },
  { arbitrary: stepOf('mutate', 'mutate', 'mutate', 'insert', 'insert', 'delete'), weight: 4 },
  { arbitrary: stepOf('mutateMany', 'deleteMany', 'rename', 'undo', 'retry', 'retry', 'discard', 'stream'), weight: 3 },
  { arbitrary: stepOf('push', 'patch', 'notify', 'notifyList', 'notifyAll', 'refresh', 'reloadList', 'loadMore', 'loadMore', 'clear'), weight: 4 },
)

it.each([
  ['one by one', false, {}],
  ['in batches', true, {}],
  ['under max', true, { max: 0 }],
  ['under gcTime', false, { gcTime: 0 }],
])('agrees with its server through loads %s, pages, pushes, writes and clears', async (_how, isBatched, options) => {
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: 'max' }), async (steps) => {
    const server = createModelServer([1, 2, 3, 4])
    const useRows = defineDataStore(isBatched ? inBatches(server.getMany) : server.getOne, options)
    const rows = useRows()
    const list = defineListStore(useRows, (_filter, { cursor }) => server.getPage(cursor))().get(() => 'all')

    /** What the visitor has been told is saved: changes by the post's first change, and deleted posts. */
    const [saved, deleted] = [new Map(), new Set()]
    /** Until its answer, a post that is being renamed cannot be told from a new one. */
    const renamed = new Set()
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
      const names = shown().map(({ changes }) => changes[0]).filter(name => !renamed.has(name))
      if (new Set(names).size < names.length || new Set(list.ids.map(rows.keyOf)).size < list.ids.length) faults.push(`a row shows twice in ${names}`)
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
    const someOnScreen = (index, variant) => [...new Set([onScreen(index), onScreen(variant), onScreen(index + variant)])].filter(id => id !== undefined)
    const nameOf = id => rows.peek(id).changes[0]
    const add = change => old => ({ ...old, changes: [...old.changes, change] })
    /** The options of a write that is tried again with the fate `ok`. One that may have been saved would show twice if it were kept. */
    function withFate({ fate, variant }, send) {
      const fates = [fate]
      return { keepOnError: variant < 3 && fate !== 'lost', request: context => send(context, fates.pop() ?? 'ok') }
    }
    const keptWrite = index => pick(rows.writes().filter(write => write.status === 'error'), index)
    /** Somebody else changes a post. Returns its id. */
    function changeElsewhere(index) {
      const id = pick([...server.posts.keys()], index)
      server.posts.get(id)?.push(`elsewhere ${++count}`)
      return id
    }

    const act = {
      advance: ({ index }) => server.advance(index),
      mutate(step) {
        const [id, change] = [onScreen(step.index), `change ${++count}`]
        if (id === undefined) return
        const [name] = rows.peek(id).changes
        const writing = rows.mutate(id, { optimistic: add(change), ...withFate(step, ({ id }, fate) => server.change(id, change, fate)) })
        track(writing, () => saved.set(name, [...saved.get(name) ?? [], change]))
      },
      delete({ index, fate }) {
        const id = onScreen(index)
        if (id === undefined) return
        const [name] = rows.peek(id).changes
        track(rows.deleteData(id, ({ id }) => server.delete(id, fate)), () => renamed.has(name) || deleted.add(name))
      },
      mutateMany(step) {
        const [ids, change] = [someOnScreen(step.index, step.variant), `change ${++count}`]
        if (ids.length) track(rows.mutateMany(ids, { optimistic: add(change), ...withFate(step, ({ ids }, fate) => server.changeMany(ids, change, fate)) }))
      },
      deleteMany({ index, variant, fate }) {
        const ids = someOnScreen(index, variant).filter(id => !renamed.has(nameOf(id)))
        // The write goes on without a row whose create fails, which the server may have all the same.
        const names = ids.filter(id => id > 0).map(nameOf)
        const noteDeleted = () => names.forEach(name => renamed.has(name) || deleted.add(name))
        if (ids.length) track(rows.deleteMany(ids, ({ ids }) => server.deleteMany(ids, fate)), noteDeleted)
      },
      rename({ index, fate }) {
        const id = onScreen(index)
        if (id === undefined || id === 1) return
        renamed.add(nameOf(id))
        // After a clear the module no longer knows which lists had the row.
        const { user } = server
        const request = ({ id }) => server.rename(id, fate).finally(() => user === server.user || track(list.refresh()))
        track(rows.mutate(id, { mayChangeId: true, request }))
      },
      /** A delete that the server refuses, and an undo that it takes for an edit. */
      undo({ index }) {
        const id = onScreen(index)
        if (id === undefined || rows.writes(id).length) return
        const value = rows.peek(id)
        track(rows.deleteData(id, ({ id }) => server.delete(id, 'refused')))
        track(rows.mutate(id, { value, request: ({ id }) => server.change(id, `undone ${++count}`, 'ok') }))
      },
      retry: ({ index }) => keptWrite(index) && track(keptWrite(index).retry()),
      discard: ({ index }) => keptWrite(index)?.discard(),
      patch({ index }) {
        const id = changeElsewhere(index)
        if (id === undefined) return
        const change = server.posts.get(id).at(-1)
        if (rows.peek(id) && !rows.writes(id).length) rows.setData(id, old => old.changes.includes(change) ? old : add(change)(old))
        else track(rows.invalidate(id))
      },
      /** Patches or invalidations of the detail page's post, one between any two steps of the server. */
      async stream({ variant }) {
        if (!server.posts.has(1) || server.open.length || rows.writes().length) return
        const news = `elsewhere ${++count}`
        server.posts.get(1).push(news)
        track(rows.invalidate(1))
        for (let round = 0; round < 12; round++) {
          await vi.advanceTimersByTimeAsync(1)
          server.advance(0)
          await settle()
          if (variant % 2) rows.setData(1, old => old && { ...old })
          else track(rows.invalidate(1))
        }
        if (!rows.peek(1)?.changes.includes(news)) faults.push('a stream has starved a load')
      },
      insert(step) {
        const { index, variant } = step
        // Before the first page is there, nothing can hold it back until the answer.
        if (!list.data) return
        const name = `inserted ${++count}`
        const record = { id: variant % 2 ? -1 : undefined, user: server.user, changes: [name] }
        track(list.insert(record, { at: index % 2 ? 'start' : 'end', ...withFate(step, (_context, fate) => server.create(name, fate)) }))
      },
      push({ index }) {
        const id = changeElsewhere(index)
        if (id === undefined) return
        // A push that already has a pending write of ours cannot be told from one that has not.
        if (server.open.some(({ writtenIds, respond }) => writtenIds.includes(id) && respond)) track(rows.invalidate(id))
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

    const { quiet } = server
    await quiet()
    for (const each of steps) {
      await act[each.type](each)
      await vi.advanceTimersByTimeAsync(1)
      await settle()
    }
    await quiet()
    while (keptWrite(0)) {
      keptWrite(0).discard()
      await quiet()
    }
    while (list.hasMore) {
      track(list.loadMore())
      await quiet()
    }

    const byId = (a, b) => a.id - b.id
    const end = { faults: [...faults], unsettled, isSaving: rows.isSaving(), list: shown().sort(byId), detail: rows.get(1).data?.changes }
    // Before any assertion, so that a case that fails leaves nothing to the next.
    unmount()
    dropAllStores()
    const posts = [...server.posts.keys()].map(id => server.recordOf(id, server.user)).sort(byId)
    expect(end).toEqual({ faults: [], unsettled: 0, isSaving: false, list: posts, detail: server.posts.get(1) })
    expect(takeWarnings().filter(warning => !/still-waiting|request-loop|many-requests/.test(warning))).toEqual([])
  }), { seed: Number(process.env.SEED ?? 19), numRuns: Number(process.env.RUNS ?? 100) })
})
