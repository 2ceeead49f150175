import { defineComponent, h } from 'vue'
import { cacheStorePlugin, defineDataStore, defineListStore } from '../../../src/runtime/index.ts'
import { byPlace, isInColumn } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import { renderItem } from '../page/rows.ts'

/** With `reloads`, the columns load again after each write, as those of the query libraries do. */
export const createBoard = ({ reloads = false } = {}): BoardAdapter => (api) => {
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
      const ended = (write: Promise<unknown>) => reloads ? write.finally(() => void columns.invalidate()) : write
      return {
        useColumn(column) {
          const list = columns.get(column)
          return () => list.ids.map(id => h(Row, { key: cards.keyOf(id), id }))
        },
        edit: (card, change) => ended(cards.mutate(card.id, {
          optimistic: old => ({ ...old, ...change }),
          request: ({ id, signal }) => api.save({ id, change }, signal),
        })),
        editMany: (edited, change) => ended(cards.mutateMany(edited.map(card => card.id), {
          optimistic: old => ({ ...old, ...change }),
          request: ({ ids, signal }) => api.saveMany(ids, change, signal),
        })),
        create: card => ended(columns.get(card.column).insert(card, { request: ({ signal }) => api.create(card, signal) })),
      }
    },
  }
}

export default createBoard()
