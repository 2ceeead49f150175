import { beforeEach, describe, expect, it, vi } from 'vitest'
import { computed, customRef, effectScope, nextTick, reactive, ref, shallowRef, toRef, toRefs, watchEffect } from 'vue'
import { createPinia, defineStore, setActivePinia } from 'pinia'
import { defineCacheStore, defineDataStore, defineRecordStore, defineStoreFamily, inBatches } from '../../src/runtime'
import { defaultRegistry } from '../../src/runtime/core/registry'
import { createDevtoolsModel } from '../../src/runtime/dev/devtools-model'
import type { DevtoolsModel } from '../../src/runtime/dev/devtools-model'
import { createInspector } from '../../src/runtime/dev/inspector'
import type { Inspector } from '../../src/runtime/dev/inspector'
import { snapshot } from '../../src/runtime/dev/inspector-values'
import { componentName, peekRef } from '../../src/runtime/dev/vue-dev-internals'
import { createTestingRegistry } from '../../src/runtime/testing'
import { manualDataStore, nextTurn } from '../support/loads'
import { openPage } from '../support/requests'

let model: DevtoolsModel
let inspector: Inspector

function openInspector() {
  model = createDevtoolsModel(defaultRegistry())
  inspector = createInspector(model)
}

beforeEach(() => {
  createTestingRegistry()
  openInspector()
})

const nodes = () => inspector.tree('').flatMap(store => [store, ...store.children!])
const nodeId = (label: string) => nodes().find(node => node.label === label)!.id
const membersAt = (label: string) => inspector.state(nodeId(label)).members
const note = (display: string) => ({ _custom: { display } })
const settle = () => new Promise(resolve => setTimeout(resolve))

/** Looks at everything, and serialises it as DevTools does. */
const lookAtAll = () => JSON.stringify(nodes().map(node => inspector.state(node.id)))

describe('the inspector', () => {
  it('shows an entry\'s values, and how far each computed can be trusted', () => {
    const entry = defineCacheStore(() => {
      const count = ref(1)
      return { count, plain: 'text', add() {}, double: computed(() => count.value * 2) }
    })().get('a')
    expect(membersAt('"a"')).toEqual([
      { key: 'count', value: 1 },
      { key: 'plain', value: 'text' },
      { key: 'double', value: note('(not read yet)'), objectType: 'computed' },
    ])

    model.read(nodeId('"a"'))
    expect(membersAt('"a"')!.at(-1)).toEqual({ key: 'double', value: 2, objectType: 'computed' })
    entry.count++
    expect(membersAt('"a"')!.at(-1)).toEqual({ key: 'double (out of date)', value: 2, objectType: 'computed' })
  })

  it('shows the fields of the current record after a refetch', async () => {
    const person = ref({ name: 'Old' })
    defineRecordStore(() => person.value, record => ({ ...toRefs(record), record }))().get(1)
    person.value = { name: 'New' }
    await nextTick()
    expect(membersAt('1')).toEqual([{ key: 'name', value: 'New' }, { key: 'record', value: { name: 'New' } }])
  })

  it('shows a family entry\'s state without Pinia\'s own members', () => {
    setActivePinia(createPinia())
    defineStoreFamily((id: number) => defineStore(`cart/${id}`, { state: () => ({ items: ['tea'] }) }))().get(1)
    expect(membersAt('1')).toEqual([{ key: 'items', value: ['tea'] }])
  })

  it('shows a data entry\'s load, and why the entry is kept', async () => {
    const { store, refuse } = manualDataStore(undefined, { gcTime: Infinity })
    store.get(1)
    await refuse(1, new Error('Gone'))
    const { loads, entry } = inspector.state(nodeId('1'))
    expect(loads).toEqual([{ key: 'data', value: { 'status': 'error', 'error': 'Gone', 'stale': false, 'pending writes': 0 } }])
    expect(entry).toContainEqual({ key: 'kept', value: ['idle, within gcTime Infinity'] })
    expect(nodes().at(-1)!.tags.map(tag => tag.label)).toEqual(['error'])
  })

  it('shows an id that was only put in, with its data', () => {
    manualDataStore().store.setData(1, { name: 'Ada' })
    expect(nodes().at(-1)!.tags.map(tag => tag.label)).toEqual(['dormant', 'setData'])
    expect(inspector.state(nodeId('1'))['put in with setData']).toEqual([{ key: 'data', value: { name: 'Ada' } }])
  })

  it('shows a store\'s batches', async () => {
    defineDataStore(inBatches((ids: number[]) => ids.map(id => ({ id }))), undefined, { name: 'people' })().get(1)
    await nextTurn()
    expect(inspector.state(nodeId('people'))['timeline, newest first']).toMatchObject([{ value: { state: 'done', size: 1, ids: ['1'] } }])
  })

  it('filters by store and by id, and tells unnamed stores and twin ids apart', () => {
    for (const name of ['people', undefined, undefined]) {
      const store = defineCacheStore(() => ({}), { name })()
      for (const id of [['a:b', 7], ['a:b', '7'], name ?? 'other']) store.get(id)
    }
    expect(new Set(nodes().map(node => node.id)).size).toBe(12)
    expect(inspector.tree('PEOP').map(store => store.children!.length)).toEqual([3])
    expect(inspector.tree('other').map(store => store.children!.length)).toEqual([1, 1])
  })

  it('does nothing for an entry that has ended since it was selected', () => {
    const store = defineCacheStore(() => ({}))()
    store.get(1)
    store.get(2)
    const id = nodeId('1')
    model.remove(id)
    model.remove(id)
    model.read(id)
    model.invalidate(id)
    expect(inspector.state(id)).toEqual({})
    expect(store.ids()).toEqual([2])
  })

  it('bounds cyclic, deep, long and densely linked values', () => {
    const cyclic: Record<string, unknown> = { big: 1n }
    cyclic.self = cyclic
    expect(snapshot(cyclic)).toEqual({ big: note('1n'), self: note('(circular)') })
    expect(snapshot([[[[[[[1]]]]]]])).toEqual([[[[[[note('…')]]]]]])
    expect((snapshot(Array.from({ length: 150 })) as unknown[]).slice(100)).toEqual([note('50 more')])
    expect(snapshot(reactive(new Map([['a', new Set([1])]])))).toEqual([['a', [1]]])
    expect(snapshot([new Error('<b>'), Symbol('<b>')])).toEqual(['Error: <b>', 'Symbol(<b>)'])

    const graph = Array.from({ length: 20 }, (): unknown[] => [])
    for (const node of graph) node.push(...graph)
    expect(JSON.stringify(snapshot(graph)).length).toBeLessThan(2_000_000)
  })
})

describe('looking', () => {
  it('counts as no use, builds no hydrated id, and asks for no record', () => {
    const getRecord = vi.fn(() => ({}))
    const saved = new Map([[0, { state: new Map([['open', true]]) }]])
    openPage({ data: {}, cacheStores: { version: 2, stores: new Map([['people', { ids: [1], saved }]]) } })
    openInspector()
    const handle = defineRecordStore(getRecord, () => ({}), { name: 'people', autoMountAndUnMount: true })()

    effectScope().run(lookAtAll)
    expect(inspector.state(nodeId('1'))['saved state']).toEqual([{ key: 'open', value: true }])
    expect(getRecord).not.toHaveBeenCalled()
    expect(handle.getUseCount()).toBe(0)
  })

  it('starts no stale load, and does not make a load count as watched', async () => {
    const { store, answer, asked } = manualDataStore(({ data }) => ({ name: computed(() => data.value) }))
    store.get(1)
    await answer(1, 'Ada')
    const stop = watchEffect(lookAtAll)
    await store.invalidate(1)
    lookAtAll()
    expect(inspector.state(nodeId('1')).loads).toMatchObject([{ value: { stale: true } }])
    expect(asked()).toEqual([1])
    stop()
  })

  it('makes no entry through a computed, a getter or a view', () => {
    const others = defineCacheStore(() => ({ name: ref('Other') }))()
    defineCacheStore(() => {
      const view = others.get(() => 'view')
      return {
        computed: computed(() => others.get('computed')),
        nested: ref([{ computed: computed(() => others.get('nested')) }]),
        getterRef: toRef(() => others.get('getter ref')),
        get getter() {
          return others.get('getter')
        },
        view,
        viewField: toRef(view, 'name'),
        viewRef: others.getRefs(() => 'view').name,
      }
    })().get(1)
    others.clear()

    lookAtAll()
    expect(others.ids()).toEqual([])
  })

  it('leaves the order in which `max` ends entries', async () => {
    const limited = defineCacheStore((id: string) => ({ name: ref(id) }), { max: 2 })()
    const view = limited.get(() => 'oldest')
    defineCacheStore(() => ({ view }))().get(1)
    limited.get('newer')

    expect(membersAt('1')).toEqual([{ key: 'view', value: { name: 'oldest' } }])
    limited.get('newest')
    await settle()
    expect(limited.ids()).toEqual(['newer', 'newest'])
  })

  it('keeps no entry in use, even from inside a live effect', async () => {
    const limited = defineCacheStore(() => ({}), { max: 0 })()
    const reader = defineCacheStore(() => ({ other: computed(() => limited.get(1)) }))().get('reader')
    void reader.other
    const stop = watchEffect(lookAtAll)
    await settle()
    expect(limited.ids()).toEqual([])
    stop()
  })
})

describe('peekRef', () => {
  it('tells Vue\'s kinds of ref apart', () => {
    const object = reactive({ field: 1 })
    expect(peekRef(ref(1))).toEqual({ kind: 'value', value: 1 })
    expect(peekRef(shallowRef(2))).toEqual({ kind: 'value', value: 2 })
    expect(peekRef(toRef(object, 'field'))).toEqual({ kind: 'property', object, key: 'field' })
    expect(peekRef(toRef(() => 1))).toEqual({ kind: 'custom' })
    expect(peekRef(customRef(() => ({ get() {}, set() {} })))).toEqual({ kind: 'custom' })
  })

  it('sees that a computed is out of date through another, and runs neither', () => {
    const source = ref(1)
    const read = vi.fn(() => source.value)
    const inner = computed(read)
    const outer = computed(() => inner.value * 2)
    expect(peekRef(outer)).toEqual({ kind: 'computed', value: undefined, state: 'unread' })
    void outer.value
    ref(0).value++
    expect(peekRef(outer)).toEqual({ kind: 'computed', value: 2, state: 'fresh' })
    source.value++
    expect(peekRef(outer)).toEqual({ kind: 'computed', value: 2, state: 'stale' })
    expect(read).toHaveBeenCalledOnce()
  })
})

it.each([
  [{ name: 'Own', __name: 'Compiled' }, 'Own'],
  [{ __name: 'Compiled', __file: '/app/File.vue' }, 'Compiled'],
  [{ __file: '/app/File.vue' }, 'File'],
  [{}, 'Anonymous'],
])('names the component %j %s', (type, name) => {
  expect(componentName({ type } as never)).toBe(name)
})
