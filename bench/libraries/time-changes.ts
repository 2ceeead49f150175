// Runs in the browser: times changes to a long list that one library shows.
import { timeToPaint } from '../app/app/utils/paint.ts'
import { LIST_ROWS, NEXT_PAGE_ROWS, range } from '../app/shared/utils/records.ts'
import type { Adapter } from './page/adapter.ts'
import { createModelServer } from './page/model-server.ts'
import { mountList } from './page/mount-list.ts'
import { rowRenders } from './page/rows.ts'
import { answerAll, settle } from './page/settle.ts'

export interface TimedChange {
  /** The mean of the repeats, as a garbage collection falls on some of them and not on others. */
  ms: number
  /** The most rows that rendered in one repeat, new ones included. */
  renders: number
  /** The list's text after the last repeat. */
  text: string
}

export type TimedChanges = Record<'edit' | 'reload' | 'nextPage', TimedChange>

const REPEATS = 5

const itemsFrom = (first: number, length: number) =>
  range(length).map(place => ({ id: first + place, name: `Item${first + place}`, count: 1 }))

async function timeOnNewList(adapter: Adapter): Promise<TimedChanges> {
  const laterPages = range(REPEATS).map(page => itemsFrom(1 + LIST_ROWS + page * NEXT_PAGE_ROWS, NEXT_PAGE_ROWS))
  const server = createModelServer([itemsFrom(1, LIST_ROWS), ...laterPages])
  const { root, list, unmount } = await mountList(adapter, server.api)
  await answerAll(server)

  /** From `change` to the end of the first frame in which a row has rendered. */
  async function timeUntilShown(change: () => unknown) {
    const rendersBefore = rowRenders.count
    const firstFrame = await timeToPaint(change)
    const start = performance.now()
    if (rowRenders.count > rendersBefore) return firstFrame
    while (rowRenders.count === rendersBefore) {
      if (performance.now() - start > 10_000) throw new Error('The change is not shown')
      await timeToPaint()
    }
    return firstFrame + performance.now() - start
  }

  /** The call and the answer, each up to its paint. The wait between them and the parsing are left out. */
  async function timeRead(call: () => unknown) {
    const callMs = await timeToPaint(call)
    await settle()
    return callMs + await timeUntilShown(server.held('read')[0]!.prepare())
  }

  async function repeat(timeOnce: (turn: number) => Promise<number>): Promise<TimedChange> {
    let total = 0
    let renders = 0
    for (const turn of range(REPEATS)) {
      const before = root.textContent
      rowRenders.count = 0
      total += await timeOnce(turn)
      if (root.textContent === before) throw new Error('The change is not shown')
      renders = Math.max(renders, rowRenders.count)
      await answerAll(server)
    }
    return { ms: total / REPEATS, renders, text: root.textContent }
  }

  const timed = {
    edit: await repeat(turn => timeUntilShown(() => list().edit({ id: 4, change: { name: `Edited${turn}` } }))),
    reload: await repeat((turn) => {
      server.update({ id: 6, change: { name: `Changed${turn}` } })
      return timeRead(() => list().reload())
    }),
    nextPage: await repeat(() => timeRead(() => list().loadMore())),
  }
  unmount()
  return timed
}

/** The first pass is not counted. Otherwise each library pays for compiling Vue's update code in another of the changes. */
export default async function timeChanges(adapter: Adapter): Promise<TimedChanges> {
  await timeOnNewList(adapter)
  return timeOnNewList(adapter)
}
