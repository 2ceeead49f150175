// The request for one page, and what has to be right before a list takes its answer.
import { isData } from '../cache/state'
import { DEV, warnOnce } from '../core/diagnostics'
import { encodeId, encodeKey, keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { callLoader, isIdle } from '../loads/own-state'
import { DataRequest, send } from '../loads/request'
import type { Write } from '../writes/write'
import type { List } from './list'
import { readPage } from './pages'
import type { Address, FetchedPage, Page } from './pages'

/** How a page names a record that its loader has put in another store. */
export const nameOfFilled = ({ store, key }: Slot): string => `${store.definition.name}:${encodeKey(key)}`

/** One of the store's ids, which tells what kind they are. */
export function sampleId(store: Store): unknown {
  for (const { id } of store.slots.values()) if (!isIdle(id)) return id
}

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
  const like = sampleId(list.rowStore)
  const page = readPage(answer, request.stamp, record => list.idOf.require(record, like), store.definition)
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
export const hasUnknownRow = ({ marks }: List, since: number): boolean =>
  [...marks.values()].some(({ row, changedAt }) => changedAt > since && !row.handler && isData(row.confirmed))
