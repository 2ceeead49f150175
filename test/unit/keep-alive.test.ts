import { describe, expect, it } from 'vitest'
import { computed, h, KeepAlive, ref, watchEffect } from 'vue'
import { clearCacheStores, defineCacheStore, defineDataStore, useEntryData } from '../../src/runtime/index.ts'
import { manualLoader } from '../support/loads.ts'
import { mount, settle, show, textComponent } from '../support/unit.ts'

const kinds = {
  'a data store': loader => defineDataStore(loader, ({ data }) => ({ first: data.value })),
  'useEntryData': loader => defineCacheStore(id => useEntryData(context => loader(id, context))),
}

const pages = {
  'its template': use => textComponent(() => () => use().get(1).data),
  'a computed': use => textComponent(() => {
    const entry = use().get(() => 1)
    const text = computed(() => entry.data)
    return () => text.value
  }),
  'a watcher': use => textComponent(() => {
    const [store, text] = [use(), ref()]
    watchEffect(() => text.value = store.get(1).data)
    return () => text.value
  }),
  'a child that is mounted anew': (use) => {
    const Child = textComponent(() => () => use().get(1).data)
    return { render: () => h('p', h(Child, { key: use().get(1).status })) }
  },
}

describe.each(Object.entries(kinds))('with %s,', (_kind, define) => {
  describe.each(Object.entries(pages))('a parked page that reads it in %s', (_way, definePage) => {
    async function setUp() {
      const manual = manualLoader()
      const use = define(manual.loader)
      const [Page, isShown] = [definePage(use), ref(true)]
      const { text } = mount(() => () => h(KeepAlive, () => isShown.value ? h(Page) : h('i', 'other')))
      await manual.answer(1, 'first')
      const toggle = () => (isShown.value = !isShown.value, settle())
      await toggle()
      manual.calls.length = 0
      return { ...manual, use, text, toggle }
    }

    it.each([['a logout', clearCacheStores], ['an invalidation', use => use().invalidate()]])('loads after %s only when it returns', async (_what, change) => {
      const { use, asked, answer, text, toggle } = await setUp()
      await change(use)
      await settle()
      expect(asked()).toEqual([])
      await toggle()
      expect(asked()).toEqual([1])
      await answer(1, 'second')
      expect(text()).toBe('second')
    })

    it('loads nothing when it returns to fresh data', async () => {
      const { asked, toggle } = await setUp()
      await toggle()
      expect(asked()).toEqual([])
    })

    it.each([['a page on screen', use => show(() => use().get(1).data)], ['an event handler', use => use().get(1)]])(
      'does not keep %s from loading', async (_who, read) => {
        const { use, asked } = await setUp()
        clearCacheStores()
        await settle()
        read(use)
        expect(asked()).toEqual([1])
      })
  })
})

it('shows a parked page\'s new entry as pending, and retries no failure for it', async () => {
  const { loader, refuse, asked } = manualLoader()
  const use = defineDataStore(loader)
  const [isShown, key, statuses] = [ref(true), ref(0), []]
  const Child = textComponent(() => () => statuses.push(use().get(key.value > 1 ? 2 : 1).status))
  const Page = { render: () => h('p', h(Child, { key: key.value })) }
  mount(() => use() && (() => h(KeepAlive, () => isShown.value ? h(Page) : null)))
  await refuse(1, 'down')
  isShown.value = false
  await settle()
  for (key.value of [1, 2]) await settle()
  expect([statuses, asked()]).toEqual([['pending', 'error', 'error', 'pending'], [1]])
})
