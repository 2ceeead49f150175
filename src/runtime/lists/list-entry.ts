// The members of a list store's entry.
import { onScopeDispose, shallowRef } from 'vue'
import type { ComputedRef } from 'vue'
import { cachingComputed } from '../core/context'
import { useFeature } from '../core/features'
import type { CoreHandle, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import { delayForCaller } from '../data/backoff'
import { cache, trackCache } from '../data/cache'
import { change, DELETIONS } from '../data/change'
import { stateOfNewEntry } from '../data/data-store'
import { addDependents } from '../data/dependents'
import { isIdle } from '../data/own-state'
import { membersOf } from '../data/refs'
import { compareWithRendered, noteDifference } from '../hydration/differences'
import { savedFor } from '../hydration/snapshot'
import { insert } from './inserts'
import type { Inserted, InsertOptions } from './inserts'
import { EMPTY_LIST, hasNextPage } from './pages'
import type { ListValue } from './pages'
import { loadNextPage, reload, valueOf } from './paging'
import { holdKnownRows, joinRowStore, releaseRows } from './rows'
import type { List } from './rows'
import { asRendered, insertedIds, withoutDeleted } from './shown-ids'

const isSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

/** A computed array that stays the same object while its items do. */
function computedArray<T>(read: () => T[]): ComputedRef<T[]> {
  return cachingComputed((previous) => {
    const next = read()
    return previous && isSame(previous, next) ? previous : next
  })
}

/**
 * The rows of one page, or the inserted ones at one end. Each has its own computeds, so a new page costs only its own.
 */
interface Section {
  ids: ComputedRef<unknown[]>
  items: ComputedRef<object[]>
}

function createList(slot: Slot, rowStore: Store): List {
  const state = stateOfNewEntry(slot)
  const list: List = { state, rowStore, rows: new Map(), loading: new Set(), inserted: shallowRef([]) }
  if (!isIdle(slot.id)) state.handler = (_context, request) => reload(list, request)
  if (!holdKnownRows(list, valueOf(list).pages.flat())) change(state, 'invalidate')
  if (!IS_CLIENT) state.toPayload = value => value && asRendered(list, value as ListValue)

  const lists = joinRowStore(list)
  onScopeDispose(() => {
    lists.delete(list)
    releaseRows([...list.rows.values(), ...list.inserted.value.splice(0).map(row => row.slot)])
    // Whoever still holds the entry must not keep its rows' slots.
    list.rows.clear()
  })
  addDependents(slot, () => [...list.loading].filter(row => row.request).map(row => row.slot))
  return list
}

export function createListMembers(slot: Slot, rowStore: Store, rowHandle: CoreHandle): object {
  const list = createList(slot, rowStore)
  const rowCache = useFeature(rowStore, cache)
  const { data, ...ofLoad } = membersOf(list.state)
  const value = (): ListValue => data.value as ListValue | undefined ?? EMPTY_LIST

  function createSection(read: () => unknown[]): Section {
    const ids = computedArray(() => {
      trackCache(rowCache, DELETIONS)
      const all = read()
      const kept = withoutDeleted(list, all)
      if (kept.length < all.length && savedFor(slot)) noteDifference()
      return kept
    })
    return { ids, items: computedArray(() => ids.value.map(id => rowHandle.get(id))) }
  }

  const pageSections = new WeakMap<unknown[], Section>()
  function sectionOf(page: unknown[]): Section {
    if (!pageSections.has(page)) pageSections.set(page, createSection(() => page))
    return pageSections.get(page)!
  }

  function insertedAt(end: Inserted['at']): unknown[] {
    // `rows` changes with the value.
    value()
    const ids = insertedIds(list, end)
    if (ids.length && savedFor(slot)) noteDifference()
    return ids
  }

  const atStart = createSection(() => insertedAt('start'))
  const atEnd = createSection(() => insertedAt('end'))
  const joinSections = (part: keyof Section): ComputedRef<unknown[]> => computedArray(() =>
    ([] as unknown[]).concat(...[atStart, ...value().pages.map(sectionOf), atEnd].map(section => section[part].value)))

  const isLoadingMore = shallowRef(false)
  if (savedFor(slot)) compareWithRendered(isLoadingMore, false)
  let loadingMore: Promise<void> | undefined

  function loadMore(delay: number): Promise<void> {
    const finish = (): void => {
      if (loadingMore !== own) return
      loadingMore = undefined
      isLoadingMore.value = false
    }
    const own = loadingMore = loadNextPage(list, delay, finish).then(finish)
    isLoadingMore.value = delay > 0 || !!list.state.request || list.state.writes.length > 0
    return own
  }

  return {
    ...ofLoad,
    ids: joinSections('ids'),
    items: joinSections('items'),
    data: cachingComputed(() => (data.value as ListValue | undefined)?.rest),
    hasMore: cachingComputed(() => hasNextPage(value())),
    isLoadingMore,
    async loadMore() {
      guard(slot.store)
      const delay = hasNextPage(valueOf(list)) ? delayForCaller(list.state) : 0
      await (loadingMore ?? untracked(() => loadMore(delay)))
    },
    async insert(record: unknown, options?: InsertOptions) {
      guard(slot.store)
      return untracked(() => insert(list, record, options))
    },
  }
}
