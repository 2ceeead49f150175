// Rows that `insert` puts in a list. They lie beside its pages until a page brings them.
import { tick } from '../core/clock'
import { fail } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import { isObject } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { announce, releaseSlot, slotFor } from '../core/slot'
import { change } from '../data/change'
import { createDeletion } from '../data/data-handle'
import { knownState, ownState, put } from '../data/own-state'
import { now } from '../data/state'
import type { LoadState, Stamp } from '../data/state'
import { Write } from '../data/write-queue'
import type { WriteOptions } from '../data/write-queue'
import { idOfRecord } from './pages'
import { holdRow } from './rows'
import type { List } from './rows'

export interface Inserted {
  /** The list holds it. */
  slot: Slot
  at: 'start' | 'end'
  /** The tick from which the server has had the row. Absent while its request is pending. */
  savedAt?: number
  /** Its request has not said which id it got, so no page can be seen to bring it. */
  hasNoRealId?: boolean
}

type Request = NonNullable<WriteOptions['request']>

export interface InsertOptions {
  at?: Inserted['at']
  request?: Request
}

function removeInserted(list: List, isDone: (row: Inserted) => unknown): void {
  const done = new Set(list.inserted.value.filter(isDone))
  if (!done.size) return
  list.inserted.value = list.inserted.value.filter(row => !done.has(row))
  for (const { slot } of done) releaseSlot(slot)
}

/**
 * Forgets the inserted rows that the pages now have. After a reload that began later than a row was saved, the server
 * has decided where it is. Only a row at the end may still be on a page to come.
 */
export function settleInserted(list: List, reloadStart?: Stamp, isComplete?: boolean): void {
  removeInserted(list, ({ slot, at, savedAt, hasNoRealId }) => {
    if (!savedAt) return false
    const isDecided = reloadStart && reloadStart.order > savedAt && (at === 'start' || isComplete || hasNoRealId)
    return list.rows.has(slot.key) || isDecided
  })
}

/** For a row store: a temporary id goes on showing its row, for a view that still has it, and leaves `ids()`. */
function temporaryIds(store: Store): WeakMap<LoadState, LoadState> {
  const temporaryOf = new WeakMap<LoadState, LoadState>()
  addHooks(store, {
    available: (slot, need) => need !== 'list' || knownState(slot)?.realId === undefined,
    changed(state) {
      const temporary = temporaryOf.get(state)
      if (temporary) change(temporary, 'assign', { data: state.deletion ?? state.data })
    },
  })
  return temporaryOf
}

/** Gives the row's data and its waiting writes to the id that the server chose. */
function moveToRealId(temporary: LoadState, real: LoadState, { answer, request }: Write): void {
  temporary.realId = real.slot.id
  temporary.handler = undefined
  announce(temporary.slot)
  put(real.slot, 'fill', answer, request!.stamp)
  for (const write of temporary.writes) {
    write.end()
    write.addTo(real)
  }
  useFeature(real.slot.store, temporaryIds).set(real, temporary)
}

function createRow(list: List, row: Inserted, record: object, request: Request): Promise<unknown> {
  const { state, rowStore, inserted } = list
  const { definition } = state.slot.store
  const temporary = ownState(row.slot)
  // A page that came in the meantime could have the row under its real id, and show it twice.
  const pause = new Write({})
  pause.addTo(state)

  function keep(write: Write): void {
    row.savedAt = tick()
    const slot = slotFor(rowStore, idOfRecord(write.answer, definition))
    if (slot !== row.slot) {
      moveToRealId(temporary, ownState(slot), write)
      if (!inserted.value.includes(row)) return
      // A push may have inserted it already.
      removeInserted(list, other => other.slot === slot)
      holdRow(slot)
      releaseSlot(row.slot)
      row.slot = slot
      inserted.value = [...inserted.value]
    }
    settleInserted(list)
  }

  function takeOut(): void {
    removeInserted(list, other => other === row)
    if (temporary.confirmed !== undefined || row.slot.phase === 'ended') return
    for (const write of temporary.writes) {
      write.cancel()
      write.end()
    }
    put(row.slot, 'setData', createDeletion(row.slot), now())
  }

  return new Write({
    value: record,
    async request(context) {
      const answer = await request(context)
      row.hasNoRealId = answer === undefined
      if (row.hasNoRealId) return record
      idOfRecord(answer, definition)
      return answer
    },
    onEnd(write) {
      if (write.hasFailed) takeOut()
      else keep(write)
      pause.isUnconfirmed = write.isUnconfirmed || row.hasNoRealId
      pause.end()
    },
    onLateEnd: () => pause.endLate(),
  }).addTo(temporary)
}

/** Of the type that the store's other ids have, so that it passes a component's check of its props. */
function temporaryId({ slots }: Store): unknown {
  return [...slots.keys()].some(key => typeof key === 'number') ? -tick() : `temporary-${tick()}`
}

export function insert(list: List, given: unknown, { at = 'start', request }: InsertOptions = {}): unknown {
  const { state, rowStore, inserted } = list
  const { definition } = state.slot.store
  if ((at !== 'start' && at !== 'end') || (request !== undefined && typeof request !== 'function')) {
    fail('bad-write', definition, 'insert(record, { at: \'start\' or \'end\', request })')
  }
  // The entry has ended, as at a logout, or it is the idle one.
  if (!state.handler) fail('write-cancelled', definition)

  const { key = 'id' } = definition.options
  const needsId = request && isObject(given) && (given[key] ?? undefined) === undefined
  const record = needsId ? { ...given, [key]: temporaryId(rowStore) } : given as object
  const slot = slotFor(rowStore, idOfRecord(record, definition))
  const row: Inserted = { slot, at, savedAt: request ? undefined : tick() }
  holdRow(slot)
  // A cached route must not bring the list back without the row.
  state.cache.changes.noteEdit(state.slot.key)

  const result = request ? createRow(list, row, record, request) : put(slot, 'setData', record, now())
  if (list.rows.has(slot.key) || inserted.value.some(other => other.slot === slot)) releaseSlot(slot)
  else inserted.value = [...inserted.value, row]
  return result ?? record
}
