// A list's own load: it fetches all that the list has again, each page with a fresh cursor, and swaps them in at once.
import { change } from '../cache/change'
import { keyOf } from '../core/ids'
import { shareEqualParts } from '../core/sharing'
import type { DataRequest } from '../loads/request'
import { receive, reloadIfShown } from '../loads/start'
import { fetchPage, hasUnknownRow, repairIfShifted, whenEnded } from './fetch-page'
import { pauseForCreates } from './follow-rows'
import { pagesOf } from './list'
import type { List } from './list'
import { cursorOf, toValue } from './pages'
import type { Direction, FetchedPage, Pages } from './pages'
import { takePage, takePages } from './take-pages'

/** Where a reload has to go on to cover what the list shows. `before` of the fetched pages lie before the anchor. */
function directionToGo(list: List, fetched: FetchedPage[], before: number): Direction | undefined {
  const { pages, anchor: [index] = [0] } = pagesOf(list)
  const canGo = (direction: Direction): Direction | undefined =>
    cursorOf(fetched, direction) === undefined ? undefined : direction
  if (before < index && canGo('previous')) return 'previous'
  if (fetched.length - before < pages.length - index && canGo('next')) return 'next'

  // Rows that have joined make the list longer than its pages. One at the end of an incomplete list waits for its page.
  const wasComplete = cursorOf(pages, 'next') === undefined
  const joined = [...list.joined].filter(({ slot, saved, at }) =>
    saved && !list.rows.has(slot.key) && (at === 'start' || wasComplete))
  if (!joined.length || !pages.length) return
  const keys = new Set(fetched.flatMap(page => page.rows.map(([id]) => keyOf(id))))
  // Rows that were missed may lie before those that were added at the end.
  const isEndMissing = wasComplete
    && joined.some(({ slot, at, hasNoRealId }) => (at === 'end' || list.order) && !hasNoRealId && !keys.has(slot.key))
  if (isEndMissing && canGo('next')) return 'next'
  const { maxPages = Infinity } = list.state.slot.store.definition.options
  const shown = [...list.rows.keys()].filter(key => list.turns.get(key)?.saved !== false).length + joined.length
  if (keys.size >= shown || fetched.length >= maxPages) return
  return canGo('next') ?? (keys.has(keyOf(pages[0]!.ids[0])) ? undefined : canGo('previous'))
}

export async function reload(list: List, request: DataRequest): Promise<void> {
  const { state, extension } = list
  const isReplaced = (): boolean => state.request !== request
  if (extension?.goesFirst && request.cause !== 'refresh') await extension.done
  else extension?.request.abort()
  if (isReplaced()) return

  const [, ...address] = pagesOf(list).anchor ?? [0]
  const fetched = [await fetchPage(list, request, address, [])]
  const askedAt = fetched[0]!.stamp.order
  let before = 0
  for (let direction; !isReplaced() && (direction = directionToGo(list, fetched, before));) {
    const page = await fetchPage(list, request, [cursorOf(fetched, direction), direction], fetched)
    if (direction === 'next') fetched.push(page)
    else fetched.unshift(page)
    if (direction !== 'next') before++
  }
  // A page may have a row that is being created. Its answer tells which that is.
  if (list.creates.size && state.confirmed !== undefined) await whenEnded(list.creates)
  if (isReplaced()) return
  if (hasUnknownRow(list, askedAt) && state.confirmed !== undefined) {
    change(state, 'cancel')
    return reloadIfShown(state)
  }

  list.extension?.request.abort()
  if (fetched.length > 1) repairIfShifted(list, askedAt)
  const pages = takePages(list, askedAt, undefined, (brought): Pages => ({
    pages: fetched.map(page => takePage(list, page, brought)),
    rest: fetched.at(-1)!.rest,
    anchor: before || address.length ? [before, ...address] : undefined,
  }))
  receive(request, shareEqualParts(state.confirmed, toValue(pages)))
  pauseForCreates(list)
}
