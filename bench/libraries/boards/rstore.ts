import { createStore, RstorePlugin, withItemType } from '@rstore/vue'
import { byPlace, isInColumn } from '../page/board.ts'
import type { BoardAdapter } from '../page/board.ts'
import type { Card } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'

const board: BoardAdapter = async (api) => {
  const collection = withItemType<Card>().defineCollection({
    name: 'cards',
    hooks: {
      fetchMany: ({ params }) => api.getColumn(params!.column),
      create: ({ item }) => api.create(item as Card),
      update: ({ key, item }) => api.save({ id: Number(key), change: { ...item } }),
      // rstore 0.8.4 passes a key beside each item, though its types say otherwise.
      updateMany: ({ items }) => api.saveMany(items.map(({ key }) => key), items[0]!.item),
    },
  })
  const store = await createStore({ schema: [collection], plugins: [] })
  const creates = new Map<number, Promise<Card>>()
  return {
    plugin: app => app.use(RstorePlugin, { store }),
    useBoard: () => ({
      useColumn(column) {
        const { data } = store.cards.query(query => query.many({ params: { column }, filter: card => isInColumn(card, column) }))
        return () => renderItemRows(data.value.toSorted(byPlace))
      },
      async edit({ id }, change) {
        if (!creates.has(id)) return store.cards.update({ id, ...change })
        // rstore refuses to update a card that is being created. A layer shows the change until the real id is known.
        const layer = { id: crypto.randomUUID(), collectionName: 'cards', state: { [id]: change }, deletedItems: new Set<number>() }
        store.$cache.addLayer(layer)
        const saved = await creates.get(id)!.finally(() => store.$cache.removeLayer(layer.id))
        return store.cards.update({ id: saved.id, ...change })
      },
      editMany: (cards, change) => store.cards.updateMany(cards.map(({ id }) => ({ id, ...change }))),
      create: card => creates.set(card.id, store.cards.create(card)).get(card.id)!,
    }),
  }
}

export default board
