import { timeToPaint } from '../../app/app/utils/paint.ts'
import { range } from '../../app/shared/utils/records.ts'
import type { ModelServer } from './model-server.ts'
import { rowRenders } from './rows.ts'
import { answerAll } from './settle.ts'

export interface TimedChange {
  /** The mean of the repeats, as a garbage collection falls on some of them and not on others. */
  ms: number
  /** The most rows that rendered in one repeat, new ones included. */
  renders: number
  /** The page's text after the last repeat. */
  text: string
}

declare global {
  /** `in-browser.ts` gives it to the page. */
  function collectGarbage(): Promise<void>
}

export const REPEATS = 5

/** From `change` to the end of the first frame in which a row has rendered. */
export async function timeUntilShown(change: () => unknown) {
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

/** Times a change several times, and answers its requests after each. */
export async function repeatChange(root: Element, server: ModelServer, timeOnce: (turn: number) => Promise<number>): Promise<TimedChange> {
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
