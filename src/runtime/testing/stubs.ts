// What a stubbed store's entries are made of.
import { unref } from 'vue'
import { createHandle } from '../core/handle'
import { copyId } from '../core/ids'
import type { CoreHandle, Definition, Slot, Store } from '../core/model'
import { change } from '../data/change'
import { rowStoreOf } from '../data/data-handle'
import { ownState } from '../data/own-state'
import { membersOf } from '../data/refs'
import { now } from '../data/state'
import { createListMembers } from '../lists/list-entry'
import { readPage } from '../lists/pages'
import { takeRows } from '../lists/rows'

type Members = Record<string, unknown>
export type StubCreator = (id: unknown, store: CoreHandle) => Members

/** A data store's stub has a real load, which has the stub's data. */
function withData(slot: Slot, members: Members): object {
  const value = unref(members.data)
  const state = ownState(slot)
  state.handler &&= () => value
  if (state.handler && state.confirmed === undefined) change(state, 'setData', value, now())
  const own = membersOf(state)
  return { ...own, ...members, data: own.data }
}

/** A list store's stub is a real list of one page: the stub's `ids`, with its `data` as the rest of the page. */
function withRows(slot: Slot, { ids = [], data, ...members }: Members): object {
  const { definition } = slot.store
  const rowHandle = definition.useRows!() as CoreHandle
  const rowStore = rowStoreOf(rowHandle, definition)
  const state = ownState(slot)
  const stamp = now()
  const page = readPage({ ...unref(data) as object, items: unref(ids) }, stamp, definition)
  if (state.handler) {
    const rows = new Map<unknown, Slot>()
    const ids = takeRows({ state, rowStore, rows, loading: new Set(), inserted: { value: [] } }, page)
    const value = { pages: [ids], cursors: [], rest: page.rest }
    change(state, 'setData', value, stamp)
    // The entry holds them from here on.
    for (const row of rows.values()) row.holds--
  }
  const own = createListMembers(slot, rowStore, rowHandle)
  state.handler &&= () => state.confirmed
  return { ...own, ...members }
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
