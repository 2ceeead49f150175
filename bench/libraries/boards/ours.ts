import { defineComponent, h } from 'vue'
import { cacheStorePlugin, defineDataStore, defineListStore } from '../../../src/runtime/index.ts'
import { byPlace, isInColumn } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import { renderItem } from '../page/rows.ts'

const board: BoardAdapter = (api) => {
  const useCards = defineDataStore((id: number, { signal }) => api.getItem(id, signal))
  const useColumns = defineListStore(useCards, (column: string, { signal }) => api.getColumn(column, signal), { where: isInColumn, sort: byPlace })

  const Row = defineComponent((props: { id: number }) => {
    const card = useCards().get(() => props.id)
    return () => renderItem(card.data)
  }, { props: ['id'] })

  return {
    plugin: cacheStorePlugin,
    useBoard() {
      const cards = useCards()
      const columns = useColumns()
      return {
        useColumn(column) {
          const list = columns.get(column)
          return () => list.ids.map(id => h(Row, { key: cards.keyOf(id), id }))
        },
        edit: (card, change) => cards.mutate(card.id, {
          optimistic: old => ({ ...old, ...change }),
          request: ({ id, signal }) => api.save({ id, change }, signal),
        }),
        editMany: (edited, change) => cards.mutateMany(edited.map(card => card.id), {
          optimistic: old => ({ ...old, ...change }),
          request: ({ ids, signal }) => api.saveMany(ids, change, signal),
        }),
        create: card => columns.get(card.column).insert(card, { request: ({ signal }) => api.create(card, signal) }),
      }
    },
  }
}

export default board
