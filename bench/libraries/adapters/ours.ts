import { defineComponent, h } from 'vue'
import { cacheStorePlugin, clearCacheStores, defineDataStore, defineListStore } from '../../../src/runtime/index.ts'
import type { Adapter } from '../page/adapter.ts'
import { renderItem } from '../page/rows.ts'

/**
 * The list holds ids, and each row reads its item from the data store.
 * With `reloads`, the list loads again after each write, as those of the query libraries do.
 */
function createAdapter(readThrough: 'entry' | 'peek', { reloads = false } = {}): Adapter {
  return (api) => {
    const useItemStore = defineDataStore((id: number, { signal }) => api.getItem(id, signal))
    const useItemList = defineListStore(
      useItemStore,
      (_filter: string, { cursor, signal }) => api.getPage(Number(cursor ?? 0), signal),
    )

    const Row = defineComponent((props: { id: number }) => {
      const items = useItemStore()
      if (readThrough === 'peek') return () => renderItem(items.peek(props.id))
      const item = items.get(() => props.id)
      return () => renderItem(item.data)
    }, { props: ['id'] })

    return {
      plugin: cacheStorePlugin,
      useList() {
        const items = useItemStore()
        const lists = useItemList()
        const list = lists.get(() => 'all')
        const ended = (write: Promise<unknown>) => reloads ? write.finally(() => void lists.invalidate()) : write
        return {
          renderRows: () => list.ids.map(id => h(Row, { key: id, id })),
          edit: edit => ended(items.mutate(edit.id, {
            optimistic: old => ({ ...old, ...edit.change }),
            request: ({ signal }) => api.save(edit, signal),
          })),
          like: edit => ended(items.mutate(edit.id, {
            optimistic: old => ({ ...old, count: old.count + 1 }),
            request: ({ signal }) => api.save(edit, signal),
          })),
          reload: () => lists.invalidate(),
          loadMore: () => list.loadMore(),
          push: item => items.setData(item.id, item),
          clear: clearCacheStores,
        }
      },
    }
  }
}

export const withEntries = createAdapter('entry')
export const withPeek = createAdapter('peek')
export const withReloads = createAdapter('entry', { reloads: true })
