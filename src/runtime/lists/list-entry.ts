// Opens a list, and makes the members of its entry.
import { onScopeDispose, shallowRef } from 'vue'
import { cache } from '../cache/cache'
import { change } from '../cache/change'
import { isData } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { cachingComputed } from '../core/context'
import { addHooks, useFeature } from '../core/features'
import type { CoreHandle, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { releaseSlot, slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { slotOfArgument } from '../loads/data-methods'
import { stateOfNewEntry } from '../loads/data-store'
import { addDependents } from '../loads/dependents'
import { isIdle, knownState, ownState, restoreDeletion } from '../loads/own-state'
import { idReader } from '../loads/record-ids'
import { membersOf } from '../loads/refs'
import { loadIfStale } from '../loads/start'
import { addViewOptions } from '../loads/views'
import { allWrites, isAnyPending, viewsOf } from '../writes/methods'
import { followRow, listsOver, renameRows } from './follow-rows'
import { insert, markCreate } from './inserts'
import type { InsertOptions } from './inserts'
import { pagesOf } from './list'
import type { List } from './list'
import { dropNeedlessMarks, markOf, removeMark, totalOf } from './marks'
import { cursorOf, NO_PAGES } from './pages'
import type { Direction, Pages } from './pages'
import { createPager } from './paging'
import { toPayload } from './payload'
import { reload } from './reload'
import { liveLists } from './row-loads'
import { asRendered, shownRows, trackMarks } from './shown-rows'
import { checkRow } from './take-pages'

/** A list store's lists. */
function listsOf(store: Store): Map<LoadState, List> {
  const lists = new Map<LoadState, List>()
  const { server } = store.registry
  addHooks(store, {
    changed(state, { request }) {
      if (request?.isSent && request !== state.request && lists.has(state)) dropNeedlessMarks(lists.get(state)!)
    },
  })
  if (!IS_CLIENT && server) {
    addHooks(store, {
      serialise: state => state.data && lists.has(state) ? toPayload(asRendered(lists.get(state)!)) : undefined,
    })
    server.whenVisitorLeaves?.(() => lists.forEach(list => list.extension?.request.abort()))
  }
  return lists
}

/** Holds the rows of a list that came with a payload, or has outlasted an edit of its code. */
function holdKnownRows(list: List): LoadState[] {
  if (list.rowStore.formerKeys?.size) renameRows(list)
  return pagesOf(list).pages.flatMap(({ ids, namesRows }) => ids.map((id) => {
    const slot = slotFor(list.rowStore, id)
    if (!list.rows.has(slot.key)) slot.holds++
    list.rows.set(slot.key, slot)
    const row = ownState(slot)
    restoreDeletion(row)
    if (row.confirmed !== undefined || row.outcome === 'error') return row
    // A reload would not bring a row that its page only names.
    if (namesRows) loadIfStale(row)
    if (row.request) list.loading.add(row)
    else if (!namesRows) change(list.state, 'invalidate')
    return row
  }))
}

/** Such a list is older than every edit that the browser has made, and saw none of them. */
function markEditedRows(list: List): void {
  const { state, rowStore, rows, where } = list
  const { changes, deletions } = useFeature(rowStore, cache)
  for (const key of changes.edits.keys()) {
    if (deletions.has(key) || rowStore.formerKeys?.has(key)) continue
    const slot = rowStore.slots.get(key)
    const row = slot && knownState(slot)
    const mark = isData(row?.confirmed) && (rows.has(key) || where?.(row!.confirmed)) && markOf(list, row!, undefined)
    if (mark) mark.changedAt = tick()
    if (mark ? mark.counted === undefined : where && !isData(row?.confirmed)) change(state, 'invalidate')
  }
}

function closeList(list: List): void {
  list.handler = undefined
  list.extension?.request.abort()
  list.rows.forEach(slot => releaseSlot(slot))
  // Whoever still holds the entry must not keep its rows' slots.
  list.rows.clear()
  for (const mark of list.marks.values()) removeMark(list, mark)
  list.loading.clear()
}

export function openList(slot: Slot, rowStore: Store): List {
  const state = stateOfNewEntry(slot)
  const { registry, definition } = slot.store
  const list: List = {
    state,
    rowStore,
    idOf: idReader(definition.options.key ?? rowStore.definition.options.key, definition, slot.id),
    handler: isIdle(slot.id) ? undefined : request => reload(list, request),
    rows: new Map(),
    loading: new Set(),
    marks: new Map(),
    version: shallowRef(),
    added: 0,
    departures: Math.max(-((state.confirmed as Pages | undefined)?.added ?? 0), 0),
    arrivedAt: 0,
    creates: new Set(),
    line: new Set(),
  }
  const ofStore = useFeature(slot.store, listsOf).set(state, list)
  const sets = [useFeature(rowStore, listsOver)]
  if (IS_CLIENT || !registry.server) sets.push(liveLists(registry))
  onScopeDispose(() => {
    ofStore.delete(state)
    for (const lists of sets) lists.delete(list)
    closeList(list)
  })

  state.handler = list.handler
  const rows = holdKnownRows(list)
  for (const addOption of definition.listOptions!) addOption(list)
  if (state.confirmed !== undefined && (list.where ?? list.order)) markEditedRows(list)
  for (const row of rows) checkRow(list, row)
  for (const write of untracked(() => allWrites(registry))) {
    const { list: madeIn, line } = write.options
    // An insert can outlast the entry that it was made through.
    if (madeIn?.store === slot.store && madeIn.key === slot.key) {
      markCreate(list, write)
      list.line = line!
    }
    if (write.store === rowStore) for (const row of write.states) followRow(list, row, row.confirmed)
  }
  for (const lists of sets) lists.add(list)
  addDependents(slot, () => [...list.loading].filter(row => row.request).map(row => row.slot))
  return list
}

export function listMembers(list: List, rowHandle: CoreHandle): object {
  const { data, ...ofLoad } = membersOf(list.state)
  const value = (): Pages => data.value as Pages | undefined ?? NO_PAGES
  const canGo = (direction: Direction): unknown =>
    cachingComputed(() => cursorOf(value().pages, direction) !== undefined)
  const [loadMore, isLoadingMore] = createPager(list, 'next')
  const [loadPrevious, isLoadingPrevious] = createPager(list, 'previous')

  return {
    ...ofLoad,
    ...shownRows(list, value, rowHandle),
    data: cachingComputed(() => (data.value as Pages | undefined)?.rest),
    total: cachingComputed(() => {
      value()
      trackMarks(list)
      return totalOf(list)
    }),
    hasMore: canGo('next'),
    isLoadingMore,
    loadMore,
    hasPrevious: canGo('previous'),
    isLoadingPrevious,
    loadPrevious,
    async insert(record: unknown, options?: InsertOptions) {
      guard(list.state.slot.store)
      return untracked(() => insert(list, record, options))
    },
  }
}

/** Gives a list store's handle what it has besides the methods of every handle. */
export function addListMethods(handle: CoreHandle, store: Store): void {
  // With `keepPrevious`, these are the new filter's.
  const paging = ['hasMore', 'isLoadingMore', 'loadMore', 'hasPrevious', 'isLoadingPrevious', 'loadPrevious', 'insert']
  addViewOptions(handle, store, paging)
  Object.assign(handle, {
    isSaving(...filters: unknown[]): boolean {
      guard(store)
      const slot = filters.length ? slotOfArgument(store, filters[0]) : undefined
      const inserts = allWrites(store.registry)
        .filter(({ options: { list } }) => list?.store === store && (!slot || list.key === slot.key))
      return isAnyPending(viewsOf(inserts, store.registry))
    },
  })
}
