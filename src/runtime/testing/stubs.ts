// What a stubbed store's entries are made of.
import { unref } from 'vue'
import { rowStoreOf } from '../api/data-store'
import { change } from '../cache/change'
import { now } from '../cache/state'
import { createHandle } from '../core/handle'
import { copyId } from '../core/ids'
import type { CoreHandle, Definition, Slot, Store } from '../core/model'
import { listMembers, openList } from '../lists/list-entry'
import { readPage } from '../lists/pages'
import { takePages } from '../lists/take-pages'
import { ownState } from '../loads/own-state'
import { membersOf } from '../loads/refs'

type Members = Record<string, unknown>
export type StubCreator = (id: unknown, store: CoreHandle) => Members

/** A data store's stub has a real load, which has the stub's data. */
function withData(slot: Slot, members: Members): object {
  const value = unref(members.data)
  const state = ownState(slot)
  if (state.handler) state.handler = async () => value
  if (state.handler && state.confirmed === undefined) change(state, 'setData', value, now())
  const own = membersOf(state)
  return { ...own, ...members, data: own.data }
}

/** A list store's stub is a real list of one page: the stub's `ids`, with its `data` as the rest of the page. */
function withRows(slot: Slot, { ids = [], data, ...members }: Members): object {
  const { definition } = slot.store
  const rowHandle = definition.useRows!() as CoreHandle
  const list = openList(slot, rowStoreOf(rowHandle, definition))
  const { state } = list
  const stamp = now()
  const page = readPage({ ...unref(data) as object, items: [] }, stamp, list.idOf.require, definition)
  // Not as items, where an id that is an object would count as a record.
  const rows = (unref(ids) as unknown[]).map((id): [unknown] => [id])
  if (list.handler) {
    state.handler = list.handler = async () => state.confirmed
    const fetched = [{ ...page, rows, namesRows: true, next: undefined }]
    const [pages] = takePages(list, { fetched, askedAt: stamp.order, departures: 0 })
    change(state, 'setData', pages, stamp)
  }
  return { ...listMembers(list, rowHandle), ...members }
}

export function stubDefinition(definition: Definition, creator: StubCreator, storeOf: () => Store): Definition {
  const complete = definition.useRows ? withRows : definition.loader && withData
  return {
    ...definition,
    isStub: true,
    getRecord: undefined,
    // For an id that loads with no entry, as the row of a list does.
    loader: definition.loader && (id => (createHandle(storeOf()).get(id) as Members).data),
    create(slot, handle) {
      const members = creator(copyId(slot.id), handle)
      return complete ? complete(slot, members) : members
    },
  }
}
