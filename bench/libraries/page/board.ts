// A board of two columns, each a list that the server filters and sorts.
import { createApp, defineComponent, h } from 'vue'
import type { Plugin, VNode } from 'vue'
import type { Api, Card, CardChange } from './model-server.ts'

export const COLUMNS = ['todo', 'done']

/** What a user can do on the board. Each change shows at once, and is saved. The cards are those on the screen. */
export interface Board {
  /** Runs in a column's setup, and returns what renders its rows. */
  useColumn: (column: string) => () => VNode[]
  edit: (card: Card, change: CardChange) => Promise<unknown>
  /** Sends one request for all the cards. */
  editMany: (cards: Card[], change: CardChange) => Promise<unknown>
  /** The card has a temporary id. The server's answer has the real one. */
  create: (card: Card) => Promise<unknown>
}

interface Installation {
  plugin: Plugin
  /** Runs in the board's setup. */
  useBoard: () => Board
}

/** The same board, written with one library. */
export type BoardAdapter = (api: Api) => Installation | Promise<Installation>

/** A page runs one board at a time. */
export const boardCounts = { columnRenders: 0, filterCalls: 0 }

export function isInColumn(card: Card, column: string) {
  boardCounts.filterCalls++
  return card.column === column
}

export const byPlace = (a: Card, b: Card) => a.place - b.place

/** Mounts a new app that shows the adapter's board, with a `<section>` for each column. */
export async function mountBoard(adapter: BoardAdapter, api: Api) {
  const { plugin, useBoard } = await adapter(api)
  let board!: Board
  const Column = defineComponent((props: { column: string }) => {
    const renderRows = board.useColumn(props.column)
    return () => {
      boardCounts.columnRenders++
      return h('section', renderRows())
    }
  }, { props: ['column'] })
  const root = document.body.appendChild(document.createElement('main'))
  const app = createApp(defineComponent(() => {
    board = useBoard()
    return () => COLUMNS.map(column => h(Column, { column }))
  })).use(plugin)
  app.mount(root)
  return {
    root,
    board,
    unmount() {
      app.unmount()
      root.remove()
    },
  }
}
