// Runs in the browser: times writes on a board of two long lists that one library shows.
import { BULK_ROWS, LIST_ROWS, range } from '../app/shared/utils/records.ts'
import type { Adapters } from './page/adapter.ts'
import { boardCounts, COLUMNS, mountBoard } from './page/board.ts'
import { createModelServer } from './page/model-server.ts'
import { answerAll } from './page/settle.ts'
import { repeatChange, timeUntilShown } from './page/timing.ts'
import type { TimedChange } from './page/timing.ts'

/** The counts are the most of one repeat. */
export type TimedBoard = Record<'move' | 'bulkEdit', TimedChange & typeof boardCounts>

/** The columns' places alternate, so a moved card lands among the other column's. */
const cards = range(2 * LIST_ROWS).map(place => ({ id: place + 1, name: `Card${place}`, count: 1, column: COLUMNS[place % 2]!, place }))

async function timeOnNewBoard(adapters: Adapters): Promise<TimedBoard> {
  const server = createModelServer([cards])
  const { root, board, unmount } = await mountBoard(adapters.board!, server.api)
  await answerAll(server)
  await collectGarbage()

  async function repeat(write: (turn: number) => unknown) {
    const most = { columnRenders: 0, filterCalls: 0 }
    const timed = await repeatChange(root, server, async (turn) => {
      Object.assign(boardCounts, { columnRenders: 0, filterCalls: 0 })
      const ms = await timeUntilShown(() => write(turn))
      most.columnRenders = Math.max(most.columnRenders, boardCounts.columnRenders)
      most.filterCalls = Math.max(most.filterCalls, boardCounts.filterCalls)
      return ms
    })
    return { ...timed, ...most }
  }

  const timed = {
    move: await repeat(turn => board.edit(cards[LIST_ROWS + 2 * turn]!, { column: 'done' })),
    bulkEdit: await repeat(turn => board.editMany(cards.slice(0, BULK_ROWS), { count: turn + 2 })),
  }
  unmount()
  return timed
}

/** The first pass is not counted, as it pays for compiling Vue's update code. */
export default async function timeBoard(adapters: Adapters): Promise<TimedBoard> {
  await timeOnNewBoard(adapters)
  return timeOnNewBoard(adapters)
}
