// Runs in the browser: plays every race on one library, and records what the screen showed.
import { nextTick } from 'vue'
import type { Adapters } from '../libraries/page/adapter.ts'
import { mountBoard } from '../libraries/page/board.ts'
import { createModelServer } from '../libraries/page/model-server.ts'
import type { ModelServer } from '../libraries/page/model-server.ts'
import { mountList } from '../libraries/page/mount-list.ts'
import { answerAll, settle } from '../libraries/page/settle.ts'
import { boardRaces, cards } from './board-races.ts'
import type { BoardStage } from './board-races.ts'
import type { Played, RaceRecord, StepRecord } from './judge.ts'
import { listRaces, pages } from './list-races.ts'
import type { ListStage } from './list-races.ts'
import type { Race } from './steps.ts'

/** A mounted app, and its server. */
interface Scene<Stage> {
  server: ModelServer
  stage: () => Stage
  readScreen: () => string
  hasLoggedOut?: () => boolean
  unmount: () => void
}

const readRows = (parent: Element) => Array.from(parent.querySelectorAll('p'), row => row.textContent).join(', ')

async function setUpList(adapters: Adapters): Promise<Scene<ListStage>> {
  const server = createModelServer(pages)
  const { root, isListShown, list, unmount } = await mountList(adapters.list!, server.api)
  let hasLoggedOut = false
  const stage = (): ListStage => ({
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
  return { server, stage, readScreen: () => readRows(root), hasLoggedOut: () => hasLoggedOut, unmount }
}

async function setUpBoard(adapters: Adapters): Promise<Scene<BoardStage>> {
  const server = createModelServer([cards])
  const { root, board, unmount } = await mountBoard(adapters.board!, server.api)
  const readScreen = () => Array.from(root.querySelectorAll('section'), readRows).join(' / ')
  return { server, stage: () => ({ server, board }), readScreen, unmount }
}

async function playRace<Stage>({ server, stage, readScreen, hasLoggedOut, unmount }: Scene<Stage>, { steps, ending }: Race<Stage>): Promise<RaceRecord> {
  /** A refused write rejects. So may an aborted request, and whatever was pending at a logout. */
  function throwUnlessExpected(error: { name?: string, statusCode?: number }) {
    if (error.statusCode !== 422 && error.statusCode !== 409 && error.name !== 'AbortError' && !hasLoggedOut?.()) throw error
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

/** A record of each race, in the order of `races`. A contender without a list has none for the list's races. */
export default async function playRaces(adapters: Adapters) {
  const played: Played = []
  for (const race of listRaces) played.push(adapters.list && await playRace(await setUpList(adapters), race))
  for (const race of boardRaces) played.push(await playRace(await setUpBoard(adapters), race))
  return played
}
