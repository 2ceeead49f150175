import * as fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { computed, createSSRApp, h, nextTick, reactive, ref, shallowRef, toRaw, triggerRef, watch, watchEffect } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { cacheStorePlugin, defineCacheStore, defineRecordStore, groupBy, indexBy } from '../../src/runtime/index.ts'
import { nextTurn } from '../support/loads.ts'
import { startServer } from '../support/requests.ts'
import { expectCode, inScope, mount, textComponent } from '../support/unit.ts'

const range = count => Array.from({ length: count }, (_, id) => id)
const issues = () => [{ id: 1, status: 'open' }, { id: 2, status: 'done' }, { id: 3, status: 'open' }, { id: 4, status: 'new' }]
const idsOf = records => records.map(record => record.id)

/** The keys whose readers run again after `change`. */
async function toldOf(read, keys, change) {
  const told = new Set()
  const { stop } = inScope(() => keys.forEach(key => watchEffect(() => [read(key), told.add(key)])))
  told.clear()
  change()
  await nextTick()
  stop()
  return keys.filter(key => told.has(key))
}

describe('groupBy', () => {
  it('gives the records of a value in list order, and none for an unknown one', () => {
    const list = ref()
    const byStatus = groupBy(list, 'status')
    expect(byStatus('open')).toEqual([])
    list.value = issues()
    expect(idsOf(byStatus('open'))).toEqual([1, 3])
    expect(byStatus('open')[0]).toBe(list.value[0])
    list.value[1].status = 'open'
    expect(idsOf(byStatus('open'))).toEqual([1, 2, 3])
    expect(byStatus('done')).toEqual([])
  })

  it.each([
    ['a move to another group', list => list.value[0].status = 'done', ['open', 'done']],
    ['an edit of another field', list => list.value[0].title = 'x', []],
    ['a push', list => list.value.push({ id: 5, status: 'later' }), ['later']],
    ['a removal', list => list.value.splice(1, 1), ['done']],
    ['a reversal', list => list.value.reverse(), ['open']],
    ['a new list of the same records', list => list.value = list.value.slice(0, 3), ['new']],
  ])('tells only the groups that changed after %s', async (_change, change, told) => {
    const list = ref(issues())
    expect(await toldOf(groupBy(list, 'status'), ['open', 'done', 'new', 'later'], () => change(list))).toEqual(told)
  })

  it('follows a shallow list: a new one by its records, and a triggered one whole', async () => {
    const list = shallowRef(issues())
    const byStatus = groupBy(list, 'status')
    expect(await toldOf(byStatus, ['open', 'done', 'later'], () => list.value = list.value.with(1, { id: 2, status: 'done' }))).toEqual(['done'])
    expect(await toldOf(byStatus, ['open', 'done', 'later'], () => triggerRef(list))).toEqual(['open', 'done'])
  })

  it('refuses a source that is no list, and a key that is none', () => {
    expectCode(() => groupBy(() => 5, 'status')('open'), 'bad-source')
    expectCode(() => groupBy([]), 'bad-argument', 'groupBy(')
    expectCode(() => groupBy([], issue => issue.status), 'bad-argument')
  })

  it('has an index for each request', async () => {
    let user
    const byStatus = groupBy(() => [{ status: 'open', user }], 'status')
    const { request } = startServer()
    for (user of ['a', 'b']) expect(await request(() => byStatus('open')[0].user)).toBe(user)
  })
})

describe('an index', () => {
  it('agrees with a search of the list, at once and in cached computeds', async () => {
    const place = fc.nat(200)
    const key = fc.nat(6)
    const step = fc.oneof(
      fc.tuple(fc.constantFrom('push', 'unshift', 'set', 'rekey', 'insert', 'swapIn'), place, key),
      fc.tuple(fc.constantFrom('pop', 'shift', 'remove', 'sort', 'reverse', 'truncate', 'grow', 'replace', 'read', 'read'), place, key),
    )
    await fc.assert(fc.property(fc.array(key, { maxLength: 150, size: 'max' }), fc.array(step, { maxLength: 30, size: 'max' }), (keys, steps) => {
      const list = ref(keys.map(id => ({ id })))
      const { result: [byId, groups], stop } = inScope(() => [indexBy(list), groupBy(list, 'id')])
      const cached = range(7).map(id => computed(() => ({ first: byId(id), all: groups(id) })))
      function check() {
        for (const id of range(7)) {
          const all = list.value.filter(record => record?.id === id)
          if (cached[id].value.first !== all[0]) throw new Error(`The first record of ${id} differs`)
          if (
            cached[id].value.all.length !== all.length
            || all.some((record, index) => record !== cached[id].value.all[index])
          ) {
            throw new Error(`The group of ${id} differs`)
          }
        }
      }
      check()
      for (const [name, at, id] of steps) {
        const records = list.value
        const index = at % (records.length || 1)
        const changes = {
          push: () => records.push({ id }, { id: 0 }),
          unshift: () => records.unshift({ id }),
          set: () => records[index] = { id },
          rekey: () => records[index] && (records[index].id = id),
          insert: () => records.splice(index, 0, { id }),
          swapIn: () => records.splice(index, 2, { id }, { id }),
          pop: () => records.pop(),
          shift: () => records.shift(),
          remove: () => records.splice(index, 1),
          sort: () => records.sort((a, b) => a.id - b.id),
          reverse: () => records.reverse(),
          truncate: () => records.length = index,
          grow: () => records.length += 2,
          replace: () => list.value = records.filter(record => record?.id !== id),
          read: check,
        }
        changes[name]()
      }
      check()
      stop()
    }), { seed: 11, numRuns: 250 })
  })

  it.each([
    ['a push', list => list.value.push({ id: 9 })],
    ['a new list', list => list.value = [{ id: 9 }]],
  ])('is fresh after %s for a sync watcher that is older than it', (_change, change) => {
    const list = ref([{ id: 1 }])
    const byId = indexBy(list)
    const seen = []
    watch(() => list.value.at(-1), () => seen.push(byId(9)), { flush: 'sync' })
    byId(9)
    change(list)
    expect(seen).toEqual([{ id: 9 }])
  })

  it('lets a write go through when a record\'s key cannot be used, and throws at the read', () => {
    const list = ref([{ id: 1 }])
    const byId = indexBy(list)
    byId(1)
    const cyclic = []
    cyclic.push(cyclic)
    list.value.push({ id: cyclic })
    expectCode(() => byId(1), 'bad-id')
    list.value.pop()
    expect(byId(1)).toEqual({ id: 1 })
  })

  it('tries a source again that failed for no reactive reason', () => {
    let list = 'not yet'
    const byId = indexBy(() => list)
    expectCode(() => byId(1), 'bad-source')
    list = [{ id: 1 }]
    expect(byId(1)).toEqual({ id: 1 })
  })

  /** A list that counts how often its records' keys are read. */
  function createCountingList(count) {
    const reads = { count: 0 }
    const recordOf = id => ({ name: 'a', get id() {
      reads.count++
      return id
    } })
    return { reads, recordOf, list: reactive(range(count).map(recordOf)) }
  }

  it.each(['its scope', 'its request', 'its plain Vue render'])('stops watching the list when %s ends', async (owner) => {
    const { list, reads, recordOf } = createCountingList(1)
    if (owner === 'its scope') inScope(() => indexBy(list)(0)).stop()
    if (owner === 'its request') await startServer().request(() => indexBy(list)(0))
    if (owner === 'its plain Vue render') await renderToString(createSSRApp({ render: () => indexBy(list)(0).name }).use(cacheStorePlugin)).then(nextTurn)
    reads.count = 0
    list.push(recordOf(1))
    expect(reads.count).toBe(0)
  })

  it.each([
    ['a reversal in place', 3000, ({ list }) => list.reverse()],
    ['a thousand pushes, each with a get', 1000, ({ list, recordOf }, store) => range(1000).forEach(n => list.push(recordOf(1000 + n)) && store.get(1000 + n))],
    ['one replaced record', 64, ({ list, recordOf }) => list[500] = recordOf(500)],
  ])('reads a bounded number of keys for %s, with 1,000 entries on show', async (_change, most, change) => {
    const scene = createCountingList(1000)
    const store = defineRecordStore(indexBy(scene.list), record => ({ name: computed(() => record.name) }))()
    const { stop } = inScope(() => range(1000).forEach(id => watchEffect(() => store.get(id).name)))
    scene.reads.count = 0
    change(scene, store)
    await nextTick()
    stop()
    expect(scene.reads.count).toBeLessThanOrEqual(most)
  })

  it.each([
    ['a replaced record', list => list.value[1] = { id: 2 }, [2]],
    ['a changed key', list => list.value[1].id = 9, [2, 9]],
    ['several edits with reads between them', (list, byId) => range(20).forEach(() => byId((list.value[1] = { id: 2 }).id)), [2]],
  ])('looks only at the keys of %s again', async (_change, change, keys) => {
    const list = ref(issues())
    const source = vi.fn(() => list.value)
    const byId = indexBy(source)
    expect(await toldOf(byId, [1, 2, 3, 9], () => change(list, byId))).toEqual(keys)
    expect(source).toHaveBeenCalledOnce()
  })

  it.each([
    ['unshift', list => list.unshift({ id: 'new' })],
    ['a splice', list => list.splice(3, 1)],
  ])('never shows a sync watcher a record as missing during %s', (_change, change) => {
    const list = reactive(range(200).map(id => ({ id })))
    const byId = indexBy(list)
    const watcher = vi.fn()
    inScope(() => [63, 64, 199].forEach(id => watch(() => byId(id), watcher, { flush: 'sync' })))
    change(list)
    expect(watcher).not.toHaveBeenCalled()
  })

  it('does not tell the reader of a missing id when a shallow list is replaced', async () => {
    const list = shallowRef(issues())
    expect(await toldOf(indexBy(list), [1, 9], () => list.value = [...list.value])).toEqual([1])
  })

  it('gives one array for a group until it changes, and none for a missing list', () => {
    const list = ref(issues())
    const byStatus = groupBy(list, 'status')
    const group = byStatus('open')
    list.value = [...list.value]
    expect(byStatus('done')).toHaveLength(1)
    expect(byStatus('open')).toBe(group)
    list.value = null
    expect(byStatus(undefined)).toEqual([])
  })

  it('tells its readers when a bad source is mended, also with an empty list', () => {
    const list = ref(5)
    const byId = indexBy(list)
    const read = vi.fn(() => {
      try {
        return byId(1)
      }
      catch (error) {
        return error.code
      }
    })
    const answer = computed(read)
    expect(answer.value).toBe('bad-source')
    list.value = []
    expect(answer.value).toBeUndefined()
  })

  it('runs getRecord only for the id that a push brings', async () => {
    const list = ref(issues())
    const byId = indexBy(list)
    const getRecord = vi.fn(byId)
    const store = defineRecordStore(getRecord, () => ({}))()
    expect(await toldOf(store.find, [1, 2, 9], () => getRecord.mockClear() && list.value.push({ id: 9 }))).toEqual([9])
    expect(new Set(getRecord.mock.calls.flat())).toEqual(new Set([9]))
  })
})

it('makes has(id) depend on that id alone', async () => {
  const store = defineCacheStore(() => ({}))()
  store.get(1)
  expect(await toldOf(store.has, [1, 2, 3], () => store.get(2))).toEqual([2])
  expect(await toldOf(store.has, [1, 2, 3], () => store.remove(1))).toEqual([1])
})

describe.each([['deep', ref], ['shallow', shallowRef]])('a refetch of a %s list', (_kind, createRef) => {
  it('with one changed field runs one computed, and renders one row again', async () => {
    const fetchAll = changed => range(50).map(id => ({ id, name: id === changed ? 'new' : 'old', age: 1 }))
    const list = createRef(fetchAll())
    const [derive, render] = [vi.fn(value => value), vi.fn(value => value)]
    const use = defineRecordStore(indexBy(list), person => ({ name: computed(() => derive(person.name)), age: computed(() => derive(person.age)) }))
    const Row = textComponent((props) => {
      const view = use().get(() => props.id)
      return () => render(view.name + use().get(props.id).age + use().has(props.id))
    })
    const { text } = mount(() => () => range(50).map(id => h(Row, { id })))
    vi.clearAllMocks()
    list.value = fetchAll(7)
    await nextTick()
    expect(text()).toContain('new1')
    expect(derive).toHaveBeenCalledOnce()
    expect(render).toHaveBeenCalledOnce()
  })
})

it('shows a nested edit of a shallow source after triggerRef, and the present record to toRaw', () => {
  const list = shallowRef([{ id: 1, tags: ['a'] }])
  const entry = defineRecordStore(indexBy(list), record => ({ tags: computed(() => record.tags.join()), raw: computed(() => toRaw(record)) }))().get(1)
  expect(entry.tags).toBe('a')
  list.value[0].tags.push('b')
  triggerRef(list)
  expect(entry.tags).toBe('a,b')
  expect(entry.raw).toBe(list.value[0])
  list.value = [{ id: 1, tags: [] }]
  expect(entry.raw).toBe(list.value[0])
})
