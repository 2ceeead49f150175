// What a race is made of, and the steps that both the list and the board take.
import type { HeldRequest, ModelServer } from '../libraries/page/model-server.ts'

export interface Step<Stage> {
  title: string
  act: (stage: Stage) => unknown
  /** The screens that are right when the step is over, from the oldest data to the newest. */
  allowed: string[]
}

export interface Race<Stage> {
  title: string
  steps: Step<Stage>[]
  /** The screens that are right while the remaining requests are answered. The race must end on the last one. */
  ending: string[]
  /** The verdict on a library that shows nothing wrong, but aborts a read and so never gets to the last screen. */
  ifCancelled?: string
  /** The contender of this module that gets it wrong. docs/performance.md says why. */
  knownLossOf?: string
}

/** A library may have aborted the request, or not have sent it yet. Then there is nothing to answer. */
export const answer = (request: HeldRequest | undefined) => request?.prepare()()

export const answerOldest = (kind: HeldRequest['kind']) => ({ server }: { server: ModelServer }) => answer(server.held(kind)[0])
export const refuseWrite = ({ server }: { server: ModelServer }) => server.held('write')[0]?.refuse()
