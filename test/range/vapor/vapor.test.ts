import { describe, expect, it, vi } from 'vitest'
import { createApp, defineComponent, h, nextTick, onErrorCaptured, onMounted, ref, useId, watch } from 'vue'
import { defineCacheStore, defineDataStore, onEntryMounted } from '../../../src/runtime/index.ts'
import { takeWarnings } from '../../support/console.ts'
import { manualDataStore, manualList, manualWrite, nextTurn, page } from '../../support/loads.ts'
import { settle } from '../../support/unit.ts'
import { mountRemovable, mountRoot, vapor } from './components.ts'

const defineNames = (options?: object) => defineCacheStore((id: unknown) => ({ name: ref(`name ${id}`) }), options)

describe('a creator that a Vapor component calls', () => {
  it('binds its onMounted to no component', async () => {
    const hook = vi.fn()
    const use = defineCacheStore(() => (onMounted(hook), {}))
    mountRoot(vapor('<p />', () => ({ entry: use().get(1) })))
    await nextTick()
    expect(hook).not.toHaveBeenCalled()
    expect(takeWarnings()).toEqual([expect.stringContaining('onMounted is called when there is no active component')])
  })

  it('leaves the component current for the rest of its setup', async () => {
    const hook = vi.fn()
    const use = defineNames()
    mountRoot(vapor('<p />', () => (use().get(1), onMounted(hook), {})))
    await nextTick()
    expect(hook).toHaveBeenCalledOnce()
  })

  it('has watchers that outlive the component', async () => {
    const source = ref(0)
    const listener = vi.fn()
    const use = defineCacheStore(() => (watch(source, listener), {}), { autoClearUnused: false })
    await mountRemovable(vapor('<p />', () => ({ entry: use().get(1) }))).remove()
    source.value++
    await nextTick()
    expect(listener).toHaveBeenCalledOnce()
  })

  it('has watchers whose errors do not go to the component\'s parents', () => {
    const source = ref(0)
    const captured = vi.fn(() => false)
    const use = defineCacheStore(() => {
      watch(source, () => {
        throw new Error('From the entry')
      }, { flush: 'sync' })
      return {}
    })
    const Child = vapor('<p />', () => ({ entry: use().get(1) }))
    mountRoot(vapor('<Child />', () => (onErrorCaptured(captured), {}), { Child }))
    expect(() => source.value++).toThrow('From the entry')
    expect(captured).not.toHaveBeenCalled()
    expect(takeWarnings()).toEqual([expect.stringContaining('Unhandled error')])
  })

  it('has its onEntryMounted run once, after the first render', async () => {
    const use = defineCacheStore(() => {
      const runs = ref(0)
      onEntryMounted(() => runs.value++)
      return { runs }
    })
    const { text } = mountRoot(vapor('<p>{{ entry.runs }}</p>', () => ({ entry: use().get(1) })))
    expect(text()).toBe('0')
    await nextTick()
    expect(text()).toBe('1')
  })
})

describe('the use count', () => {
  it('counts each Vapor component, and clears the store after the last', async () => {
    const use = defineNames()
    const User = vapor('<p>{{ entry.name }}</p>', () => ({ entry: use().get(1) }))
    const [first, second] = [mountRemovable(User), mountRemovable(User)]
    expect(use().getUseCount()).toBe(2)
    await first.remove()
    expect(use().ids()).toEqual([1])
    await second.remove()
    expect(use().ids()).toEqual([])
  })

  it('counts a template once, however many effects call useX() and however often', async () => {
    const use = defineNames()
    const ids = ref([1, 2])
    const { text, remove } = mountRemovable(vapor('<p v-for="id in ids">{{ use().get(id).name }},</p>', () => ({ use, ids })))
    expect(use().getUseCount()).toBe(1)
    ids.value = [3, 4, 5]
    await nextTick()
    expect(text()).toBe('name 3,name 4,name 5,')
    expect(use().getUseCount()).toBe(1)
    await remove()
    expect(use().getUseCount()).toBe(0)
    expect(use().ids()).toEqual([])
  })

  it('still counts a template when the branch that first called useX() has gone', async () => {
    const use = defineNames()
    const isFirst = ref(true)
    mountRoot(vapor('<p v-if="isFirst">{{ use().get(1).name }}</p><b v-else>{{ use().get(1).name }}</b>', () => ({ use, isFirst })))
    isFirst.value = false
    await nextTick()
    expect(use().getUseCount()).toBe(1)
  })

  it('counts a template once when it calls useX() for a child\'s prop', async () => {
    const use = defineNames()
    const id = ref(1)
    const Child = vapor('<p>{{ props.id }}</p>', props => ({ props }))
    const { text } = mountRoot(vapor('<Child :id="use().get(id).name" /><Child :id="use().get(0).name" />', () => ({ use, id }), { Child }))
    id.value++
    await nextTick()
    expect(text()).toBe('name 2name 0')
    expect(use().getUseCount()).toBe(1)
  })

  it('clears after a virtual DOM component in a Vapor app', async () => {
    const use = defineNames()
    await mountRemovable(defineComponent({ setup: () => (use().get(1), () => h('p')) })).remove()
    expect(use().ids()).toEqual([])
  })

  it('counts a virtual DOM template in a Vapor app for its own component', async () => {
    const use = defineNames()
    const { remove } = mountRemovable(defineComponent({ render: () => use().get(1).name + use().get(2).name }))
    expect(use().getUseCount()).toBe(1)
    await remove()
    expect(use().getUseCount()).toBe(0)
  })

  it('clears after a Vapor component in a virtual DOM app', async () => {
    const use = defineNames()
    const isShown = ref(true)
    const Child = vapor('<p /><p />', () => ({ entry: use().get(1) }))
    mountRoot({ render: () => isShown.value && h(Child) })
    isShown.value = false
    await nextTick()
    expect(use().ids()).toEqual([])
  })

  it('keeps the entries through an out-in transition between two users', async () => {
    const creator = vi.fn(() => ({}))
    const use = defineCacheStore(creator)
    const isFirst = ref(true)
    const onLeave = vi.fn()
    const Page = vapor('<p>{{ props.id }}</p>', props => ({ props, entry: use().get(1) }))
    const template = '<Transition mode="out-in" :css="false" @leave="onLeave"><Page v-if="isFirst" id="a" /><Page v-else id="b" /></Transition>'
    const { text } = mountRoot(vapor(template, () => ({ isFirst, onLeave: (_element, done) => onLeave(done) }), { Page }))
    isFirst.value = false
    await nextTick()
    onLeave.mock.lastCall![0]()
    await nextTick()
    expect(text()).toBe('b')
    expect(creator).toHaveBeenCalledOnce()
  })
})

describe('`max`', () => {
  it('spares what a template shows, and frees it when it is no longer shown', async () => {
    const store = defineNames({ max: 0 })()
    const ids = ref([1, 2])
    mountRoot(vapor('<p v-for="id in ids" :key="id">{{ store.get(id).name }}</p>', () => ({ store, ids })))
    store.get('unshown')
    await settle()
    expect(store.ids()).toEqual([1, 2])
    ids.value = [2]
    await settle()
    expect(store.ids()).toEqual([2])
  })

  it('spares what setup took, until the component has gone', async () => {
    const store = defineNames({ max: 0 })()
    const { remove } = mountRemovable(vapor('<p />', () => ({ entry: store.get(1) })))
    await settle()
    expect(store.ids()).toEqual([1])
    await remove()
    await settle()
    expect(store.ids()).toEqual([])
  })
})

describe('a view', () => {
  it('follows a prop, and lets go of the entry that it had', async () => {
    const use = defineNames({ max: 0 })
    const id = ref(1)
    const Child = vapor('<p>{{ entry.name }}</p>', props => ({ entry: use().get(() => props.id) }))
    const { text } = mountRoot(vapor('<Child :id="id" />', () => ({ id }), { Child }))
    id.value = 2
    await settle()
    expect(text()).toBe('name 2')
    expect(use().ids()).toEqual([2])
  })

  it('shows a new entry after a removal', async () => {
    const use = defineNames()
    const { text } = mountRoot(vapor('<p>{{ entry.name }}</p>', () => ({ entry: use().get(() => 1) })))
    use().get(1).name = 'changed'
    await nextTick()
    expect(text()).toBe('changed')
    use().remove(1)
    await nextTick()
    expect(text()).toBe('name 1')
  })
})

describe('a data store', () => {
  const userOf = use => vapor('<p>{{ entry.data ?? entry.status }}</p>', () => ({ entry: use().get(() => 1) }))

  it('loads, and loads again at once when a shown entry is invalidated', async () => {
    const { use, store, answer } = manualDataStore()
    const { text } = mountRoot(userOf(use))
    expect(text()).toBe('pending')
    await answer(1, 'Ada')
    expect(text()).toBe('Ada')
    store.invalidate(1)
    await settle()
    await answer(1, 'Grace')
    expect(text()).toBe('Grace')
  })

  it('tries a failed load again for a new user, and not for the one that shows the failure', async () => {
    const { use, asked, answer, refuse } = manualDataStore()
    const first = mountRoot(userOf(use))
    await refuse(1, new Error('Down'))
    await nextTurn()
    expect(first.text()).toBe('error')
    expect(asked()).toEqual([1])

    mountRoot(userOf(use))
    await answer(1, 'Ada')
    expect(first.text()).toBe('Ada')
  })

  it('shows a list, its next page, a pending write and a deletion', async () => {
    const { useLists, useRows, rows, answerPage } = manualList()
    const Row = vapor('<i>{{ row.data?.name }}{{ rows.isSaving(props.id) ? "?" : "" }};</i>', props => ({
      props,
      rows: useRows(),
      row: useRows().get(() => props.id),
    }))
    let list
    const { text } = mountRoot(vapor('<Row v-for="id in list.ids" :key="id" :id="id" />', () => ({
      list: list = useLists().get(() => 'all', { keepPrevious: true }),
    }), { Row }))
    await answerPage(page([1], 'next'))
    list.loadMore()
    await answerPage(page([2]))
    const write = manualWrite()
    rows.mutate(2, { optimistic: old => ({ ...old, name: 'new' }), request: write.request })
    await nextTick()
    expect(text()).toBe('row;new?;')
    rows.deleteData(1)
    await write.answer({ id: 2, name: 'saved' })
    expect(text()).toBe('saved;')
  })

  it('loads a stale entry again on focus', async () => {
    const { use, store, answer, asked } = manualDataStore(undefined, { staleTime: 0 })
    mountRoot(userOf(use))
    await answer(1, 'Ada')
    window.dispatchEvent(new Event('focus'))
    expect(asked()).toEqual([1, 1])
    store.clear()
  })

  // The server renders a Vapor component as it does any other.
  it.each([['setup', true], ['the template', false]])('leaves useId() as in a virtual DOM component, when it is read in %s', (_where, isInSetup) => {
    const use = defineDataStore(() => 'Ada')
    const ids: string[] = []
    const read = () => use().get(1).status
    const setup = () => (isInSetup && read(), { read })
    const noteId = () => (ids.push(useId()), {})

    createApp({ setup, render: () => [read(), h({ setup: noteId, render: () => null })] }).mount(document.createElement('div'))
    mountRoot(vapor('<p>{{ read() }}</p><Child />', setup, { Child: vapor('<p />', noteId) }))
    const [inVirtual, inVapor] = ids
    expect(inVapor).toBe(inVirtual)
  })
})
