// What the boards of Pinia Colada and TanStack Query share. Both cache each column as an array of cards.
import { byPlace, isInColumn } from '../page/board.ts'
import type { Board } from '../page/board.ts'
import type { Api, Card, CardChange } from '../page/model-server.ts'
import { renderItemRows } from '../page/rows.ts'

/** It carries its cards, since a new one is in no column, and a moved one may be in neither while they reload. */
export type Write = { cards: Card[], change?: CardChange, isNew?: boolean }

export function createWrites(api: Api) {
  const creates = new Map<number, Promise<unknown>>()
  const realIds = new Map<number, number>()
  const idOf = (card: Card) => realIds.get(card.id) ?? card.id

  /** An edit of a card that is being created waits for its real id. */
  async function send({ cards, change = {}, isNew }: Write) {
    if (!isNew) return Promise.all(cards.map(card => creates.get(card.id))).then(() => api.saveMany(cards.map(idOf), change))
    const created = api.create(cards[0]!).then(saved => realIds.set(cards[0]!.id, saved.id))
    creates.set(cards[0]!.id, created)
    return created
  }

  /** The cards of all columns after these writes. */
  function apply(columns: (Card[] | undefined)[], writes: Write[]) {
    const byId = new Map(columns.flatMap(cards => cards ?? []).map(card => [idOf(card), card]))
    for (const { cards, change } of writes) {
      for (const card of cards) byId.set(idOf(card), { ...byId.get(idOf(card)) ?? card, ...change, id: idOf(card) })
    }
    return [...byId.values()]
  }
  return { send, apply }
}

export const cardsIn = (cards: Card[], column: string) => cards.filter(card => isInColumn(card, column)).sort(byPlace)

export const toBoard = (cardsOf: (column: string) => Card[] | undefined, write: (write: Write) => Promise<unknown>): Board => ({
  useColumn: column => () => renderItemRows(cardsOf(column) ?? []),
  edit: (card, change) => write({ cards: [card], change }),
  editMany: (cards, change) => write({ cards, change }),
  create: card => write({ cards: [card], isNew: true }),
})
