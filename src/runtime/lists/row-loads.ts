// A record that a list's pages bring needs no request of its own while that list is reloading.
import { nextChange } from '../cache/cache'
import { addHooks, useFeature } from '../core/features'
import type { Registry, Slot, Store } from '../core/model'
import type { DataRequest } from '../loads/request'
import { sendLate } from '../loads/start'
import { afterThisTurn } from '../loads/waiting'
import { nameOfFilled } from './fetch-page'
import { pagesOf } from './list'
import type { List } from './list'

/** The longest that a record waits. The list may hang, or its loader may be waiting for that record. */
const LONGEST_WAIT = 5000

// For each reload that records wait for: a promise of its end. Only a browser has such waits.
const endOfReload = new WeakMap<DataRequest, Promise<void>>()

/** Whether the list has the record, as a row or through `fill`. */
function brings(list: List, slot: Slot): boolean {
  const { pages } = pagesOf(list)
  const isRow = list.rowStore === slot.store && (list.rows.has(slot.key) || list.marks.has(slot.key))
  return (isRow && !pages.some(page => page.namesRows)) || pages.some(page => page.filled?.includes(nameOfFilled(slot)))
}

/** If one of the lists has a reload that is new enough, sends the load when that has ended. Returns whether one has. */
function sendAfterReload(request: DataRequest, lists: List[]): boolean {
  const reload = lists.map(list => list.state.request)
    .find(each => each && !each.isDelayed && each.stamp.order > request.state.outdatedAt)
  if (!reload) return false
  // The record that a page brings is then newer than this load, and takes its place.
  request.stamp = reload.stamp
  if (!endOfReload.has(reload)) {
    endOfReload.set(reload, new Promise((resolve) => {
      const timer = setTimeout(resolve, LONGEST_WAIT)
      nextChange(reload.state).then(() => resolve(clearTimeout(timer)))
    }))
  }
  endOfReload.get(reload)!.then(() => sendLate(request))
  return true
}

/** A load waits once at most, and one for `refresh`, a retry or a record's details never. */
function waitForLists(store: Store): void {
  const { registry } = store
  const seen = new WeakSet<DataRequest>()
  addHooks(store, {
    sending(request) {
      const { cause, state, state: { slot } } = request
      if (cause === 'refresh' || cause === 'retry' || seen.has(request) || state.cache.details?.wanted(state)) return
      seen.add(request)
      const lists = [...registry.lists!].filter(list => (cause === 'focus' || list.state.request) && brings(list, slot))
      if (sendAfterReload(request, lists)) return true
      if (cause !== 'focus' || !lists.length) return
      // The list's store may hear of the visitor's return after this one.
      afterThisTurn(registry, () => sendAfterReload(request, lists) || sendLate(request))
      return true
    },
  })
}

const waitIfFillable = (store: Store): unknown => store.definition.fill && waitForLists(store)

/** The registry's live lists. From the first call on, the records of every data store wait for them. */
export function liveLists(registry: Registry): Set<List> {
  if (!registry.lists) {
    registry.lists = new Set()
    registry.features = [...registry.features, waitIfFillable]
    for (const store of registry.stores.values()) useFeature(store, waitIfFillable)
  }
  return registry.lists
}
