// One query collection has all the cards, and a live query gives each column. A write shows until its refetch has landed.
import { queryCollectionOptions } from '@tanstack/query-db-collection'
import { createCollection, eq, useLiveQuery } from '@tanstack/vue-db'
import { QueryClient } from '@tanstack/vue-query'
import { COLUMNS } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import type { Card, CardChange } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'

const board: BoardAdapter = (api) => {
  /** By temporary id. An edit of a card that is being created waits for its real id. */
  const creates = new Map<number, Promise<Card>>()
  const cards = createCollection(queryCollectionOptions({
    queryClient: new QueryClient(),
    queryKey: ['cards'],
    queryFn: async ({ signal }) => (await Promise.all(COLUMNS.map(column => api.getColumn(column, signal)))).flat(),
    getKey: (card: Card) => card.id,
    async onInsert({ transaction: { mutations: [{ modified }] } }) {
      await creates.set(modified.id, api.create(modified)).get(modified.id)
    },
    async onUpdate({ transaction: { mutations } }) {
      const ids = await Promise.all(mutations.map(async ({ key }) => (await creates.get(key))?.id ?? key))
      await api.saveMany(ids, mutations[0].changes)
    },
  }))
  const editMany = (edited: Card[], change: CardChange) =>
    cards.update(edited.map(card => card.id), drafts => drafts.forEach(draft => Object.assign(draft, change))).isPersisted.promise
  return {
    plugin: () => {},
    useBoard: () => ({
      useColumn(column) {
        const { data } = useLiveQuery(query => query.from({ card: cards }).where(({ card }) => eq(card.column, column)).orderBy(({ card }) => card.place))
        return () => renderItemRows(data.value)
      },
      edit: (card, change) => editMany([card], change),
      editMany,
      create: card => cards.insert(card).isPersisted.promise,
    }),
  }
}

export default board
