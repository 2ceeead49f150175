// A list's own load: it fetches what the list shows again, each page with a fresh cursor, and swaps them in at once.
import { change } from '../cache/change'
import { keyOf } from '../core/ids'
import { shareEqualParts } from '../core/sharing'
import type { DataRequest } from '../loads/request'
import { receive, reloadIfShown } from '../loads/start'
import { fetchPage, hasUnknownRow, whenEnded } from './fetch-page'
import { pauseForCreates } from './follow-rows'
import { announceRows, pagesOf } from './list'
import type { List } from './list'
import { addedRows, belongs, hasPlace } from './marks'
import { cursorOf, hasEdge } from './pages'
import type { Direction, FetchedPage } from './pages'
import { takePages } from './take-pages'

/** Where a reload has to go on to cover what the list shows. `before` of the fetched pages lie before the anchor. */
function directionToGo(list: List, fetched: FetchedPage[], before: number): Direction | undefined {
  const all = pagesOf(list)
  const { pages, anchor: [index] = [0] } = all
  const canGo = (direction: Direction): Direction | undefined =>
    cursorOf(fetched, direction) === undefined ? undefined : direction
  if (before < index && canGo('previous')) return 'previous'
  if (fetched.length - before < pages.length - index && canGo('next')) return 'next'

  // Saved rows that were added make the list longer than its pages, unless they show beyond its edge.
  const added = addedRows(list).filter(mark => mark.changedAt && hasPlace(list, mark))
  if (!added.length || !pages.length) return
  const keys = new Set(fetched.flatMap(page => page.rows.map(([id]) => keyOf(id))))
  const gone = [...list.marks.values()].filter(mark => list.rows.has(mark.row.slot.key) && !belongs(list, mark))
  const shown = list.rows.size - gone.length + added.length
  // Rows that were missed may lie before those that were added at the end.
  const isEndMissing = !hasEdge(all, 'end') && keys.size < 2 * shown
    && added.some(({ row, at }) => (at === 'end' || list.order) && row.handler && !keys.has(row.slot.key))
  if (isEndMissing && canGo('next')) return 'next'
  const { maxPages = Infinity } = list.state.slot.store.definition.options
  if (keys.size >= shown || fetched.length >= maxPages) return
  return canGo('next') ?? (keys.has(keyOf(pages[0]!.ids[0])) ? undefined : canGo('previous'))
}

export async function reload(list: List, request: DataRequest): Promise<void> {
  const { state, extension } = list
  const isReplaced = (): boolean => state.request !== request
  if (extension?.goesFirst && request.cause !== 'refresh') await extension.done
  else extension?.request.abort()
  if (isReplaced()) return

  const { departures } = list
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
  const anchor = before || address.length ? [before, ...address] as [number] : undefined
  const [pages, isInDoubt] = takePages(list, { fetched, askedAt, departures, anchor })
  request.isInDoubt = isInDoubt
  receive(request, shareEqualParts(state.confirmed, pages))
  announceRows(list)
  pauseForCreates(list)
}
