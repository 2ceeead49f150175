import type { ModelServer } from './model-server.ts'

/** More turns of the event loop than any of the libraries takes to react. */
const TURNS = 8

/**
 * Lets a library do all that it can without an answer, and calls `onTurn` wherever the browser could paint.
 * Timers without a delay run in the order that they were set, so the machine's speed changes nothing.
 */
export async function settle(onTurn?: () => void) {
  for (let turn = 0; turn < TURNS; turn++) {
    await new Promise(resolve => setTimeout(resolve))
    onTurn?.()
  }
}

/** Answers every request, oldest first, until the library sends no more. */
export async function answerAll(server: ModelServer, onTurn?: () => void) {
  await settle(onTurn)
  for (let answered = 0; server.held().length; answered++) {
    if (answered === 50) throw new Error('The library does not stop sending requests')
    server.held()[0]!.prepare()()
    await settle(onTurn)
  }
}
