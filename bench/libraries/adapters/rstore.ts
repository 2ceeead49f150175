// rstore's cache holds each item once, and its updates are optimistic by default.
import { createStore, RstorePlugin, withItemType } from '@rstore/vue'
import type { Adapter } from '../page/adapter.ts'
import type { Item } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'

export const withCollection: Adapter = async (api) => {
  const collection = withItemType<Item>().defineCollection({
    name: 'items',
    hooks: {
      fetchFirst: ({ key }) => api.getItem(Number(key)),
      fetchMany: async ({ pageIndex }) => (await api.getPage(pageIndex ?? 0)).items,
      update: ({ key, item }) => api.save({ id: Number(key), change: { ...item } }),
    },
  })
  const store = await createStore({ schema: [collection], plugins: [] })
  return {
    plugin: app => app.use(RstorePlugin, { store }),
    useList() {
      // A cleared cache still knows this query's pages, so the default policy would load nothing for the next user.
      const options = { pageIndex: 0, fetchPolicy: 'fetch-only' } as const
      const { data, pages, refresh, fetchMore } = store.items.query(query => query.many(options))
      return {
        renderRows: () => renderItemRows(data.value),
        edit: ({ id, change }) => store.items.update({ id, ...change }),
        reload: () => refresh(),
        loadMore: () => fetchMore({ pageIndex: pages.value.length }),
        push: item => store.items.writeItem(item),
        clear: () => store.$cache.clear(),
      }
    },
  }
}
