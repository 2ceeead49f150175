import { warnOnce } from '../core/diagnostics'
import { addHooks } from '../core/features'
import type { Store } from '../core/model'
import type { DataRequest } from '../loads/request'

const MANY = 10

/** Loads that start within this many milliseconds, and before any of them has ended, count as those of one turn. */
const ONE_TURN = 100

/** Warns when a data store makes a request for each row. */
export function warnOfSingleRequests(store: Store): void {
  let turn: DataRequest[] = []

  // Not before an answer has come, because a loader can join a batch after an `await`.
  function check(loads: DataRequest[]): void {
    if (turn === loads) turn = []
    const count = loads.splice(0).filter(load => !load.isBatched && !load.isAborted).length
    if (count >= MANY) warnOnce('many-requests', store, String(count))
  }

  addHooks(store, {
    requested(request, answer) {
      if (request.cause === 'write' || request.isBatched) return
      if (turn[0] && request.stamp.time - turn[0].stamp.time > ONE_TURN) turn = []
      const loads = turn
      loads.push(request)
      answer.then(() => check(loads), () => {})
      return undefined
    },
  })
}
