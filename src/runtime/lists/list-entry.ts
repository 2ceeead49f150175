// Opens a list, and makes the members of its entry.
import { onScopeDispose, shallowRef } from 'vue'
import { change } from '../cache/change'
import type { LoadState } from '../cache/state'
import { cachingComputed } from '../core/context'
import { addHooks, useFeature } from '../core/features'
import type { CoreHandle, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { releaseSlot, slotFor } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { stateOfNewEntry } from '../loads/data-store'
import { addDependents } from '../loads/dependents'
import { isIdle } from '../loads/own-state'
import { membersOf } from '../loads/refs'
import { loadIfStale } from '../loads/start'
import { followRow, listsOver, renameRows } from './follow-rows'
import { insert, placeInsert } from './inserts'
import type { InsertOptions } from './inserts'
import { pagesOf, totalOf } from './list'
import type { List } from './list'
import { cursorOf, EMPTY_LIST, toPages } from './pages'
import type { Direction, ListValue } from './pages'
import { createPager } from './paging'
import { reload } from './reload'
import { liveLists } from './row-loads'
import { asRendered, shownRows, trackTurns } from './shown-rows'
import { checkRow, holdRow } from './take-pages'
import { dropTurn } from './turns'

/** On a server: a store's lists, which send the rows that they showed, and stop paging when the visitor leaves. */
function listsOnServer(store: Store): Map<LoadState, List> {
  const lists = new Map<LoadState, List>()
  addHooks(store, { serialise: state => state.data && lists.has(state) ? asRendered(lists.get(state)!) : undefined })
  store.registry.server!.whenVisitorLeaves?.(() => lists.forEach(list => list.extension?.request.abort()))
  return lists
}

/** Holds the rows of a list that came with a payload, or has outlasted an edit of its code. */
function holdKnownRows(list: List): void {
  if (list.rowStore.formerKeys?.size) renameRows(list)
  let isMissingRows = false
  for (const { ids, namesRows } of pagesOf(list).pages) {
    for (const id of ids) {
      const row = holdRow(list, slotFor(list.rowStore, id))
      checkRow(list, row)
      if (row.confirmed !== undefined || row.outcome === 'error') continue
      // A reload would not bring a row that its page only names.
      if (namesRows) loadIfStale(row)
      if (row.request) list.loading.add(row)
      else isMissingRows ||= !namesRows
    }
  }
  if (isMissingRows) change(list.state, 'invalidate')
}

function closeList(list: List): void {
  list.handler = undefined
  list.extension?.request.abort()
  list.rows.forEach(slot => releaseSlot(slot))
  // Whoever still holds the entry must not keep its rows' slots.
  list.rows.clear()
  for (const turn of [...list.joined]) dropTurn(list, turn)
  list.loading.clear()
}

export function openList(slot: Slot, rowStore: Store): List {
  const state = stateOfNewEntry(slot)
  const { registry, definition } = slot.store
  const list: List = {
    state,
    rowStore,
    field: definition.options.key ?? rowStore.definition.options.key ?? 'id',
    handler: isIdle(slot.id) ? undefined : request => reload(list, request),
    rows: new Map(),
    loading: new Set(),
    turns: new Map(),
    joined: new Set(),
    added: 0,
    deleted: new Set(),
    creates: new Set(),
    version: shallowRef(),
    pagedAt: 0,
    arrivedAt: 0,
    repairs: 0,
  }
  const sets = [useFeature(rowStore, listsOver)]
  if (IS_CLIENT || !registry.server) sets.push(liveLists(registry))
  else useFeature(slot.store, listsOnServer).set(state, list)
  onScopeDispose(() => {
    for (const lists of sets) lists.delete(list)
    closeList(list)
  })

  change(state, 'handler', list.handler)
  holdKnownRows(list)
  for (const addOption of definition.listOptions!) addOption(list)
  for (const write of untracked(() => [...registry.writes ?? []])) {
    if (write.store !== rowStore) continue
    // An insert can outlast the entry that it was made through.
    if (write.options.list?.store === slot.store && write.options.list.key === slot.key) placeInsert(list, write)
    for (const row of write.states) followRow(list, row)
  }
  for (const lists of sets) lists.add(list)
  addDependents(slot, () => [...list.loading].filter(row => row.request).map(row => row.slot))
  return list
}

/** The members that tell of a list's own pages or act on it, beside those that every data entry has. */
export const PAGING_MEMBERS: string[]
  = ['hasMore', 'isLoadingMore', 'loadMore', 'hasPrevious', 'isLoadingPrevious', 'loadPrevious', 'insert']

/** The members that a creator may not replace, and those that give way to a creator's own. */
export function listMembers(list: List, rowHandle: CoreHandle): [own: object, defaults: object] {
  const { data, ...ofLoad } = membersOf(list.state)
  const value = (): ListValue => data.value as ListValue | undefined ?? EMPTY_LIST
  const canGo = (direction: Direction): unknown =>
    cachingComputed(() => cursorOf(toPages(value()).pages, direction) !== undefined)
  const [loadMore, isLoadingMore] = createPager(list, 'next')
  const [loadPrevious, isLoadingPrevious] = createPager(list, 'previous')

  const own = {
    ...ofLoad,
    ...shownRows(list, value, rowHandle),
    data: cachingComputed(() => (data.value as ListValue | undefined)?.rest),
    hasMore: canGo('next'),
    isLoadingMore,
    loadMore,
    async insert(record: unknown, options?: InsertOptions) {
      guard(list.state.slot.store)
      return untracked(() => insert(list, record, options))
    },
  }
  const total = cachingComputed(() => {
    value()
    trackTurns(list)
    return totalOf(list)
  })
  return [own, { total, hasPrevious: canGo('previous'), isLoadingPrevious, loadPrevious }]
}
