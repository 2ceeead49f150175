// Runs in the browser: plays every race on one library, and records what the screen showed.
import { nextTick } from 'vue'
import type { Adapter } from '../libraries/page/adapter.ts'
import { createModelServer } from '../libraries/page/model-server.ts'
import { mountList } from '../libraries/page/mount-list.ts'
import { answerAll, settle } from '../libraries/page/settle.ts'
import type { RaceRecord, StepRecord } from './judge.ts'
import { pages, races } from './races.ts'
import type { Race, Stage } from './races.ts'

async function playRace(adapter: Adapter, { steps, ending }: Race): Promise<RaceRecord> {
  const server = createModelServer(pages)
  const { root, isListShown, list, unmount } = await mountList(adapter, server.api)
  const readScreen = () => Array.from(root.querySelectorAll('p'), row => row.textContent).join(', ')
  let hasLoggedOut = false
  const stage = (): Stage => ({
    server,
    list: list(),
    async logOut() {
      hasLoggedOut = true
      isListShown.value = false
      await nextTick()
      list().clear()
    },
    logIn: () => void (isListShown.value = true),
  })

  /** A refused write rejects. So may an aborted request, and whatever was pending at a logout. */
  function throwUnlessExpected(error: { name?: string, statusCode?: number }) {
    if (error.statusCode !== 422 && error.statusCode !== 409 && error.name !== 'AbortError' && !hasLoggedOut) throw error
  }

  async function record(title: string, allowed: string[], play: (onTurn: () => void) => Promise<void>) {
    const shown = [readScreen()]
    await play(() => {
      if (readScreen() !== shown.at(-1)) shown.push(readScreen())
    })
    return { title, allowed, shown }
  }

  await answerAll(server)
  const readsBefore = server.reads()
  const records: StepRecord[] = []
  for (const { title, act, allowed } of steps) {
    records.push(await record(title, allowed, (onTurn) => {
      // Not awaited: it may wait for an answer that a later step releases.
      Promise.resolve(act(stage())).catch(throwUnlessExpected)
      return settle(onTurn)
    }))
  }
  records.push(await record('the remaining requests are answered', ending, onTurn => answerAll(server, onTurn)))
  unmount()
  return { steps: records, reads: server.reads() - readsBefore, cancelledReads: server.cancelledReads() }
}

/** A record of each race, in the order of `races`. */
export default async function playRaces(adapter: Adapter) {
  const played: RaceRecord[] = []
  for (const race of races) played.push(await playRace(adapter, race))
  return played
}
