// The request for one page, and what has to be right before a list takes its answer.
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId, encodeKey, keyOf } from '../core/ids'
import type { Slot } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { callLoader } from '../loads/own-state'
import { DataRequest, send } from '../loads/request'
import { invalidate } from '../loads/start'
import { queueOf } from '../writes/write'
import type { Write } from '../writes/write'
import type { List } from './list'
import { readPage } from './pages'
import type { Address, FetchedPage, Page } from './pages'
import { departures } from './turns'

/** How many times in a row a list reloads because rows left while its pages were on their way. */
const MOST_REPAIRS = 2

/** How a page names a record that its loader has put in another store. */
export const nameOfFilled = ({ store, key }: Slot): string => `${store.definition.name}:${encodeKey(key)}`

/** Fetches one page as a part of `load`. A cursor that one of the `earlier` pages has ends the list there. */
export async function fetchPage(
  list: List,
  load: DataRequest,
  [cursor, direction = 'next']: Address,
  earlier: Omit<Page, 'ids'>[],
): Promise<FetchedPage> {
  const { state } = list
  const { store } = state.slot
  const request = new DataRequest(load.registry, load.cause, state)
  const filled: string[] = []
  request.partOf = load
  request.onFill = (slot) => {
    const { name, options } = slot.store.definition
    // The page's names travel in the payload.
    if (IS_CLIENT || !load.registry.server || (name && options.hydrate !== false)) filled.push(nameOfFilled(slot))
  }
  load.onAbort = () => request.abort()

  const answer = await send(request, callLoader, { cursor, direction })
  const page = readPage(answer, request.stamp, list.field, store.definition)
  const link = direction === 'next' ? 'next' : 'prev'
  const key = keyOf(page[link], store.definition)
  if (key !== undefined && earlier.some(other => keyOf(other[link]) === key)) {
    if (DEV) warnOnce('repeated-cursor', store, encodeId(page[link]))
    page[link] = undefined
  }
  if (filled.length) page.filled = filled
  return page
}

export const whenEnded = (writes: Iterable<Write>): Promise<unknown> =>
  Promise.allSettled(Array.from(writes, write => write.promise))

/** Whether a row was created since this tick whose id is not known. A page from before may have it, unnoticed. */
export const hasUnknownRow = ({ turns }: List, since: number): boolean =>
  [...turns.values()].some(turn => turn.hasNoRealId && turn.saved && turn.savedAt > since)

/**
 * A cursor may be an offset. If a row has left between two requests of one load, the second has skipped a row, so the
 * list loads again once the writes have ended. Call it before the list takes pages that were fetched by cursor.
 */
export function repairIfShifted(list: List, askedAt: number): void {
  const left = departures(list, askedAt).map(turn => turn.slot.states?.flatMap(queueOf).filter(write => !write.isKept))
  list.repairs = left.length ? list.repairs + 1 : 0
  if (!list.repairs || list.repairs > MOST_REPAIRS) return
  whenEnded(left.flatMap(writes => writes ?? [])).then(() => list.handler && invalidate(list.state))
}
