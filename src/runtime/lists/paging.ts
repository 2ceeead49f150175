// `loadMore` and `loadPrevious`: a page that is added at one end of a list.
import { shallowRef } from 'vue'
import type { ShallowRef } from 'vue'
import { nextChange } from '../cache/cache'
import { change } from '../cache/change'
import { payloadStamp } from '../cache/from-payload'
import { isSaving, isStale } from '../cache/state'
import { encodeKey, keyOf } from '../core/ids'
import { IS_CLIENT } from '../core/side'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { compareWithRendered } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { delayForCall, forgetSetbacks, noteSetback } from '../loads/backoff'
import { OWN_LOAD } from '../loads/own-state'
import { DataRequest } from '../loads/request'
import { askAgain, loadIfStale, loadNow } from '../loads/start'
import { whenSettled } from '../loads/waiting'
import { fetchPage, hasUnknownRow, whenEnded } from './fetch-page'
import { announceRows, failList, pagesOf } from './list'
import type { List } from './list'
import { dropNeedlessMarks } from './marks'
import { cursorOf } from './pages'
import type { Address, Direction, FetchedPage, Pages } from './pages'
import { takePages } from './take-pages'

const canGo = (list: List, direction: Direction): boolean => cursorOf(pagesOf(list).pages, direction) !== undefined

/** The page after this cursor, if the prerendered or cached route that the browser has gone to has it. */
function pageFromRoute({ state: { cache, slot } }: List, cursor: unknown): FetchedPage | undefined {
  const column = cache.payload?.findInRoute(slot, OWN_LOAD)
  if (!column) return
  const { pages, rest } = column.values.get(encodeKey(slot.key)) as Pages
  const page = pages.find((_page, index) => index && keyOf(pages[index - 1]!.next) === keyOf(cursor))
  return page && { ...page, rows: page.ids.map(id => [id]), rest, stamp: payloadStamp(column.time) }
}

/** The next page. A cursor may be an offset, so after rows have left, the pages that could have shifted come first. */
async function fetchNext(list: List, request: DataRequest): Promise<FetchedPage[]> {
  const { pages, anchor: [index, ...address] = [0] } = pagesOf(list)
  let from = pages.length
  const leaving = [...list.marks]
    .filter(([key, { row, changedAt }]) => isSaving(row) && (list.rows.has(key) || changedAt))
  let shift = list.departures + leaving.length
  // A page that was added after such a shift is longer than the API's pages are.
  while (shift > 0 && from > index) shift -= Math.min(pages[--from]!.ids.length, pages[0]!.ids.length)

  let next: Address = from === index ? address : [pages[from - 1]!.next]
  const sent = from === pages.length && pageFromRoute(list, next[0])
  if (sent) return [sent]
  const fetched: FetchedPage[] = []
  do {
    fetched.push(await fetchPage(list, request, next, [...pages.slice(0, from), ...fetched]))
    next = [cursorOf(fetched, 'next')]
  } while (!request.isAborted && next[0] !== undefined && from + fetched.length <= pages.length)

  // What lies before the last row that the list has is no part of the next page. A reload brings it, in its place.
  const isKnown = ([id]: FetchedPage['rows'][number]): boolean => list.rows.has(keyOf(id)) && !list.marks.has(keyOf(id))
  let hasPassedIt = false
  for (const page of fetched.slice(0, pages.length - from).reverse()) {
    const end: number = hasPassedIt ? page.rows.length : page.rows.findLastIndex(isKnown)
    page.rows = page.rows.filter(([id], place) => place > end || list.rows.has(keyOf(id)))
    hasPassedIt ||= end >= 0
  }
  return fetched
}

/** Fetches the page and adds it. Returns false if it has to be asked for again. */
async function addPage(list: List, request: DataRequest, direction: Direction, onEnd: () => void): Promise<boolean> {
  const { state, departures } = list
  const { pages } = pagesOf(list)
  const askedAt = request.stamp.order
  const fetched = direction === 'next'
    ? await fetchNext(list, request)
    : [await fetchPage(list, request, [cursorOf(pages, direction), direction], pages)]
  // A page may have a row that is being created. Its answer tells which that is.
  if (list.creates.size) await whenEnded(list.creates)
  if (request.isAborted || hasUnknownRow(list, askedAt)) return false

  const [all, isInDoubt]
    = takePages(list, { fetched, askedAt: Math.min(askedAt, fetched[0]!.stamp.order), departures, direction })
  // Or a reload that starts now would give up a page that has arrived, and another would be asked for.
  list.extension = undefined
  onEnd()
  change(state, 'assign', { data: all, error: undefined })
  announceRows(list)
  if (isInDoubt) askAgain(state)
  else forgetSetbacks(state)
  return true
}

/** Makes the page the list's `extension` until it has arrived, has failed or is given up. */
function extend(list: List, direction: Direction, goesFirst: boolean, onEnd: () => void): Promise<boolean> {
  const { state } = list
  const request = new DataRequest(state.slot.store.registry, direction, state)
  let resolve: (isDone: boolean) => void
  const extension = list.extension = { request, goesFirst, done: new Promise<boolean>(given => resolve = given) }

  function end(isDone: boolean): void {
    if (list.extension === extension) list.extension = undefined
    dropNeedlessMarks(list)
    resolve(isDone)
  }
  // The loader may ignore its signal.
  request.signal.addEventListener('abort', () => end(false))
  addPage(list, request, direction, onEnd).then(end, (reason) => {
    if (request.isAborted) return
    end(true)
    noteSetback(state)
    failList(list, reason)
  })
  return extension.done
}

/** Gets the list on by one page. A reload under way comes first, but only one, or a stream of them would starve it. */
async function getOn(list: List, direction: Direction, onEnd: () => void): Promise<unknown> {
  const { state } = list
  const { checkedAt } = state
  if (state.outcome === 'error') {
    if (list.creates.size && !state.handler) await whenEnded(list.creates)
    if (state.handler && (!state.request || state.request.isDelayed)) loadNow(state, 'retry')
    return whenSettled([state])
  }
  for (;;) {
    const abandonment = !IS_CLIENT && state.cache.abandonment
    if (abandonment) return change(state, 'assign', { error: abandonment.error })
    const goesFirst = state.checkedAt > checkedAt && !hasUnknownRow(list, 0)
    if (!goesFirst) loadIfStale(state)
    if (!goesFirst && state.request?.isDelayed && state.request.isBackground) loadNow(state, 'invalidate')
    // While the page hydrates, a list with `server: false` has nothing to wait for.
    if (!list.handler || state.status === 'error' || (state.request?.isBackground && !state.confirmed)) return
    if (list.extension) await list.extension.done
    else if (state.request && !goesFirst) await nextChange(state)
    else if (list.creates.size) await whenEnded(list.creates)
    else if (!canGo(list, direction) || await extend(list, direction, goesFirst, onEnd)) return
  }
}

/** The function that pages in one direction, and the ref that tells whether it is under way. */
export function createPager(list: List, direction: Direction): [() => Promise<void>, ShallowRef<boolean>] {
  const { state } = list
  const isLoading = shallowRef(false)
  if (savedFor(state.slot)) compareWithRendered(isLoading, false)
  let running: Promise<void> | undefined
  let endDelay: (() => void) | undefined

  function start(delay: number): Promise<void> {
    function end(): void {
      if (running !== own) return
      running = undefined
      // Vue 3.6 sees no change unless the `true` was read, and a watcher that asked for this page would not go on.
      if (isLoading.value) isLoading.value = false
    }
    const go = (): Promise<unknown> => getOn(list, direction, end)
    const own = running = (delay ? new Promise<void>(go => setTimeout(endDelay = go, delay)).then(go) : go()).then(end)
    isLoading.value = true
    return own
  }

  async function load(): Promise<void> {
    guard(state.slot.store)
    const hasWork = canGo(list, direction) || state.request || state.outcome === 'error' || isStale(state)
    if (!running && !(list.handler && hasWork)) return
    const delay = delayForCall(state)
    if (!delay) endDelay?.()
    await (running ?? untracked(() => start(delay)))
  }
  return [load, isLoading]
}
