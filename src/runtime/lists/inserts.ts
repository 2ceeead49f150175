// `insert`. With a request it is a write whose value lies over a deletion, as when a delete is undone: the row joins,
// and a failure leaves nothing.
import { statesOf } from '../cache/cache'
import { change } from '../cache/change'
import { createDeletion } from '../cache/errors'
import { isData, now } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { CHECKS, DEV, fail, warnOnce } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import { encodeId, isObject } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { slotFor } from '../core/slot'
import { knownState, ownHandler, ownState, put } from '../loads/own-state'
import { invalidate } from '../loads/start'
import type { LoadContext } from '../types'
import type { Outcome } from '../writes/answers'
import { claimId, moveRecord } from '../writes/identity'
import { hasFunctions } from '../writes/methods'
import { queueOf, Write } from '../writes/write'
import type { WriteOptions } from '../writes/write'
import { freeIfUnseen } from './deleted-rows'
import { sampleId } from './fetch-page'
import { announceRows } from './list'
import type { List, Mark } from './list'
import { dropIfNeedless, isShown, markOf } from './marks'
import type { End } from './pages'

export interface InsertOptions extends Partial<Pick<WriteOptions, 'request' | 'merge' | 'keepOnError'>> {
  at?: End
}

/** Makes the state that of a record which the server does not have. */
function markAsUnsaved(row: LoadState): void {
  row.handler = undefined
  change(row, 'assign', { data: createDeletion(row.slot), status: 'success' })
}

/** A write over many ids goes on without a row that the server does not have. */
function leaveOut(row: LoadState): void {
  for (const write of queueOf(row)) if (write.layers.size > 1) write.drop(row)
}

/** A create that has failed and is kept ends when its row is deleted, or turns out to be saved. */
function checkKeptCreate(row: LoadState): void {
  const [create] = queueOf(row)
  if (!create?.isKept || !create.options.creates) return
  if (isData(row.confirmed)) return create.cancel()
  if (!row.deletion) return leaveOut(row)
  for (const write of queueOf(row)) if (write.deletes && write.layers.size === 1) write.resolve()
  create.cancel()
}

/** A row store's temporary ids, each with whether we have made it up. None ever loads, even after its slot has gone. */
function temporaryIds(store: Store): Map<unknown, boolean> {
  const ids = new Map<unknown, boolean>()
  addHooks(store, {
    stateMade: row => ids.has(row.slot.key) && markAsUnsaved(row),
    changed: row => row.writes[0]?.isKept && queueMicrotask(() => checkKeptCreate(row)),
  })
  return ids
}

/** Of the type that the store's other ids have, so that it passes a component's check of its props. */
function makeUpId(store: Store): unknown {
  const id = typeof sampleId(store) === 'number' ? -tick() : `temporary-${tick()}`
  useFeature(store, temporaryIds).set(id, true)
  return id
}

/** Marks the row as one that the app has put in this list. A row that the list shows already does not move. */
function markInsert(list: List, row: LoadState, at: End): Mark {
  const earlier = list.marks.get(row.slot.key)
  const mark = markOf(list, row, row.confirmed)
  if (!earlier || !isShown(list, mark)) Object.assign(mark, { at, madeAt: tick() })
  mark.counted ??= 0
  mark.ignoresWhere ||= !list.where
  return mark
}

/** The same for the write of an insert. The visitor sees the new row where it was made, whatever `where` says. */
export function markCreate(list: List, write: Write): void {
  const [[row, { value }]] = write.layers as unknown as [[LoadState, { value: unknown }]]
  const ignoresWhere = !list.where?.(value)
  Object.assign(markInsert(list, row, write.options.at!), { isCreated: true, isPushed: false, ignoresWhere })
}

function addRow(list: List, slot: Slot, record: object, at: End): void {
  const isUnknown = !knownState(slot)
  const row = ownState(slot)
  // It is new to the other lists too, so their totals can count it.
  if (isUnknown) change(row, 'assign', { data: createDeletion(slot) })
  const mark = markInsert(list, row, at)
  mark.changedAt = tick()
  // What a write shows is not saved yet, and must go if that write fails.
  if (record !== row.data || !row.writes.length) put(slot, 'setData', record, now())
  else if (DEV) warnOnce('unsaved-row', list.state.slot.store, encodeId(slot.id))
  dropIfNeedless(list, mark)
  announceRows(list)
}

async function createRow(
  list: List,
  slot: Slot,
  record: object,
  options: InsertOptions & Pick<WriteOptions, 'request'>,
): Promise<unknown> {
  const { rowStore, idOf, line, state: { slot: { store, id: filter } } } = list
  const temporary = useFeature(rowStore, temporaryIds)
  const row = ownState(slot)
  const creates = !isData(row.confirmed)
  let saved: unknown
  if (creates) {
    slot.stableKey = `#${tick()}`
    if (typeof slot.id === 'number' && slot.id < 0 && !temporary.has(slot.id)) temporary.set(slot.id, false)
    markAsUnsaved(row)
  }

  function onEnd({ value, isUnconfirmed, mayBeDeleted, newId }: Outcome): void {
    saved = value
    // The record was a copy of one that we have, and the answer does not say what the server made of it.
    if (!creates && isUnconfirmed) invalidate(list.state)
    if (!creates || write.isKept || newId !== undefined) return
    // A later insert may have taken its id.
    const [row] = write.states as [LoadState]
    const { key, phase } = row.slot
    if (!isData(row.confirmed)) {
      leaveOut(row)
      // The waiting writes were for a row that does not exist. The last goes first, so that none is sent.
      for (const waiting of [...row.writes].reverse()) waiting.cancel()
      // The id may be that of a record which we have not loaded. Once the row has left the screen, a read can ask.
      if (IS_CLIENT || !store.registry.server) setTimeout(freeIfUnseen, 0, row)
    }
    // An id that the app chose is the real one, unless it has the look of a temporary one and no answer confirms it.
    if (value !== undefined && !mayBeDeleted && !temporary.get(key)) temporary.delete(key)
    if (phase === 'ended' || temporary.has(key)) return
    // The list's reload brings the record, if the id is real.
    if (value !== undefined && isUnconfirmed && mayBeDeleted) change(row, 'seed', value, now())
    row.handler = ownHandler
  }

  const write = new Write(rowStore, [[row, record]], {
    ...options,
    request: (context: LoadContext & { id?: unknown }) =>
      options.request(temporary.get(context.id) ? Object.assign(context, { id: undefined }) : context),
    idOf,
    creates,
    mayChangeId: creates,
    list: list.state.slot,
    line,
    onEnd,
    onLateEnd: () => statesOf(slotFor(store, filter)).forEach(invalidate),
  })
  markCreate(list, write)
  await write.start()
  return saved
}

export function insert(list: List, given: unknown, options: InsertOptions = {}): unknown {
  const { state, rowStore, idOf } = list
  const { definition } = state.slot.store
  const { at = 'start', request, merge, keepOnError } = options
  const isWrite = (request ?? merge) !== undefined
  if (CHECKS && ((at !== 'start' && at !== 'end') || (isWrite && !hasFunctions({ request, merge })))) {
    fail('bad-write', definition, 'insert(record, { at: \'start\' or \'end\', request })')
  }
  // The entry has ended, as at a logout, or it is the idle one.
  if (!list.handler) fail('write-cancelled', definition)

  const needsId = request && isObject(given) && idOf.probe(given) === undefined
  const id = needsId ? makeUpId(rowStore) : idOf.require(given, sampleId(rowStore))
  const record = needsId && idOf.field ? { ...given, [idOf.field]: id } : given as object
  // A temporary id belongs to one insert. An earlier one that still has it gets an id of ours.
  const earlier = request && !needsId && knownState(claimId(rowStore, id))
  if (earlier && !earlier.handler && (earlier.writes.length || isData(earlier.confirmed))) {
    moveRecord(earlier, makeUpId(rowStore), earlier.stamp)
  }
  // A cached route must not bring the list back without the row.
  state.cache.changes.noteEdit(state.slot.key)

  const slot = claimId(rowStore, id)
  if (request) return createRow(list, slot, record, { at, request, merge, keepOnError })
  addRow(list, slot, record, at)
  return record
}
