// Writes on a board of two lists of 2,000 rows in Chromium, beside the other data libraries.
import { BULK_ROWS } from '../app/shared/utils/records.ts'
import { pick } from '../interleave.ts'
import { compareChanges, sampleChanges } from '../libraries/compare.ts'
import { contendersIn } from '../libraries/contenders.ts'
import type { TimedBoard } from '../libraries/time-board.ts'
import { countColumn } from '../report.ts'
import type { Section } from '../section.ts'
import { median } from '../statistics.ts'

const WORK = 'Two lists of 2,000 rows'

export const board: Section = {
  needs: [],
  async measure() {
    const samples = await sampleChanges<TimedBoard>('bench/libraries/time-board.ts', contendersIn('board'), 80)
    const filterCalls = pick(samples, timed => timed.move.filterCalls)
    // TanStack DB's filter is an expression, which it compiles, so there is no call to count.
    const { rows, table } = compareChanges(WORK, samples, [
      { change: 'move', title: 'a row moves between them', heading: 'Move', changedRows: 1 },
      { change: 'bulkEdit', title: `${BULK_ROWS} rows are edited at once`, heading: `Edit of ${BULK_ROWS}`, changedRows: BULK_ROWS },
    ], { 'Move, calls of the filter': name => median(filterCalls[name]!) ? countColumn(filterCalls)(name) : '' })
    rows.push(
      { work: `${WORK}, a move: lists that render`, measured: Math.max(...samples.ours!.map(timed => timed.move.columnRenders)), target: 2 },
      { work: `${WORK}, a move: calls of \`where\``, measured: Math.max(...filterCalls.ours!), target: 8 },
    )
    return { rows, table }
  },
}
