// Runs in the browser: times changes to a long list that one library shows.
import { timeToPaint } from '../app/app/utils/paint.ts'
import { LIST_ROWS, NEXT_PAGE_ROWS, range } from '../app/shared/utils/records.ts'
import type { Adapter, Adapters } from './page/adapter.ts'
import { createModelServer } from './page/model-server.ts'
import { mountList } from './page/mount-list.ts'
import { answerAll, settle } from './page/settle.ts'
import { repeatChange, REPEATS, timeUntilShown } from './page/timing.ts'
import type { TimedChange } from './page/timing.ts'

type TimedChanges = Record<'edit' | 'reload' | 'nextPage', TimedChange>

const itemsFrom = (first: number, length: number) =>
  range(length).map(place => ({ id: first + place, name: `Item${first + place}`, count: 1 }))

async function timeOnNewList(adapter: Adapter): Promise<TimedChanges> {
  const laterPages = range(REPEATS).map(page => itemsFrom(1 + LIST_ROWS + page * NEXT_PAGE_ROWS, NEXT_PAGE_ROWS))
  const server = createModelServer([itemsFrom(1, LIST_ROWS), ...laterPages])
  const { root, list, unmount } = await mountList(adapter, server.api)
  await answerAll(server)
  await collectGarbage()

  /** The call and the answer, each up to its paint. The wait between them and the parsing are left out. */
  async function timeRead(call: () => unknown) {
    const callMs = await timeToPaint(call)
    await settle()
    return callMs + await timeUntilShown(server.held('read')[0]!.prepare())
  }

  const repeat = (timeOnce: (turn: number) => Promise<number>) => repeatChange(root, server, timeOnce)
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
export default async function timeChanges({ list: adapter }: Adapters): Promise<TimedChanges> {
  await timeOnNewList(adapter!)
  return timeOnNewList(adapter!)
}
