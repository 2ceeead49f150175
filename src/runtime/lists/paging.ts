// Loads a list's pages: all of them again, or one more.
import { copyId } from '../core/ids'
import type { Slot } from '../core/model'
import { loadIfStale, loadNow, receive } from '../data/loading'
import { callWithContext } from '../data/request'
import type { DataRequest } from '../data/request'
import { shareEqualParts } from '../core/sharing'
import { nextChange, now } from '../data/state'
import { settleInserted } from './inserts'
import { EMPTY_LIST, hasNextPage, readPage, withCursor } from './pages'
import type { ListValue, Page } from './pages'
import { releaseRows, takeRows } from './rows'
import type { List } from './rows'

export const valueOf = ({ state }: List): ListValue => state.confirmed as ListValue | undefined ?? EMPTY_LIST

async function fetchPage(request: DataRequest, cursor: unknown): Promise<Page> {
  const { id, store: { definition } } = request.state.slot
  const stamp = now()
  request.restartTimer?.()
  const answer = await callWithContext(request, context => definition.loader!(copyId(id), context), { cursor })
  return readPage(answer, stamp, definition)
}

/** Fetches as many pages as the list has, each with a fresh cursor, and then swaps them in at once. */
export async function reload(list: List, request: DataRequest): Promise<void> {
  const { state, rows } = list
  const old = valueOf(list)
  const fetched: Page[] = []
  let cursors: unknown[] = []
  do {
    const page = await fetchPage(request, cursors.at(-1))
    if (state.request !== request) return
    fetched.push(page)
    cursors = withCursor(cursors, page.next, state.slot.store)
  } while (fetched.length < old.pages.length && cursors.length === fetched.length)

  const oldRows: Slot[] = [...rows.values()]
  rows.clear()
  list.loading.clear()
  const value = { pages: fetched.map(page => takeRows(list, page)), cursors, rest: fetched.at(-1)!.rest }
  releaseRows(oldRows)
  settleInserted(list, request.stamp, !hasNextPage(value))
  receive(request, shareEqualParts(state.confirmed, value))
}

async function appendPage(list: List, request: DataRequest, onArrival: () => void): Promise<void> {
  const { state } = list
  const { pages, cursors } = valueOf(list)
  const page = await fetchPage(request, cursors.at(-1))
  if (state.request !== request) return
  const value = {
    pages: [...pages, takeRows(list, page)],
    cursors: withCursor(cursors, page.next, state.slot.store),
    rest: page.rest,
  }
  settleInserted(list)
  onArrival()
  receive(request, value)
}

/** Waits for a reload or an insert under way, and fetches the next page. If a reload interrupts it, it begins again. */
export async function loadNextPage(list: List, delay: number, onArrival: () => void): Promise<void> {
  const { state } = list
  if (delay) await new Promise(resolve => setTimeout(resolve, delay))
  let request: DataRequest | undefined
  while (!request?.isSettled) {
    loadIfStale(state)
    if (state.request || state.writes.length) await nextChange(state)
    else if (!state.handler || !hasNextPage(valueOf(list))) return
    else request = loadNow(state, 'nextPage', (_context, own) => appendPage(list, own, onArrival))
  }
}
