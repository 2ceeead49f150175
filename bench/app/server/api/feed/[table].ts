import { setTimeout as sleep } from 'node:timers/promises'

const LATENCY_MS = 10

/** `?id=` answers with one record, and `?ids=` with a list. */
export default defineEventHandler(async (event) => {
  counts.requests++
  const recordOf = getRouterParam(event, 'table') === 'posts' ? postOf : personOf
  const { id, ids } = getQuery(event)
  await sleep(LATENCY_MS)
  return ids === undefined ? recordOf(Number(id)) : [ids].flat().map(one => recordOf(Number(one)))
})
