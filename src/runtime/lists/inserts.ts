// `insert`. With a request it is a write whose value lies over a deletion, as when a delete is undone: the row joins,
// and a failure leaves nothing.
import { detachHandler, statesOf } from '../cache/cache'
import { change } from '../cache/change'
import { createDeletion } from '../cache/errors'
import { isData, now } from '../cache/state'
import type { LoadState } from '../cache/state'
import { tick } from '../core/clock'
import { DEV, fail, warnOnce } from '../core/diagnostics'
import { addHooks, useFeature } from '../core/features'
import { encodeId, isObject } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { slotFor } from '../core/slot'
import { knownState, ownHandler, ownState, put } from '../loads/own-state'
import { invalidate } from '../loads/start'
import type { LoadContext } from '../types'
import { claimId, moveRecord } from '../writes/identity'
import { hasFunctions } from '../writes/methods'
import { queueOf, Write } from '../writes/write'
import type { Outcome, WriteOptions } from '../writes/write'
import { freeIfUnseen } from './deleted-rows'
import { listsOver } from './follow-rows'
import type { End, List, Turn } from './list'
import { idOfRecord } from './pages'
import { isIn, saveTurn, turnBetween, turnOf } from './turns'

export interface InsertOptions extends Partial<Pick<WriteOptions, 'request' | 'merge' | 'keepOnError'>> {
  at?: End
}

/** Makes the state that of a record which the server does not have. */
function markAsUnsaved(row: LoadState): void {
  detachHandler(row)
  change(row, 'assign', { data: createDeletion(row.slot), status: 'success' })
}

/** A write over many ids goes on without a row that the server does not have. */
function leaveOut(row: LoadState): void {
  for (const write of queueOf(row)) if (write.targets.size > 1) write.drop(row)
}

/** A create that has failed and is kept ends when its row is deleted, or turns out to be saved. */
function checkKeptCreate(row: LoadState): void {
  const [create] = queueOf(row)
  if (!create?.isKept || !create.options.creates) return
  if (isData(row.confirmed)) return create.cancel()
  if (!row.deletion) return leaveOut(row)
  for (const write of queueOf(row)) if (write.deletes && write.targets.size === 1) write.resolve()
  create.cancel()
}

/** The ids that we have made up for a row store. None of them ever loads, even after its slot has gone. */
function temporaryIds(store: Store): Set<unknown> {
  const ids = new Set<unknown>()
  addHooks(store, {
    stateMade: row => ids.has(row.slot.key) && markAsUnsaved(row),
    changed: row => row.writes[0]?.isKept && queueMicrotask(() => checkKeptCreate(row)),
  })
  return ids
}

/** Of the type that the store's other ids have, so that it passes a component's check of its props. */
function makeUpId(store: Store): unknown {
  const id = [...store.slots.keys()].some(key => typeof key === 'number') ? -tick() : `temporary-${tick()}`
  useFeature(store, temporaryIds).add(id)
  return id
}

/** The row's turn. A row that the list shows already does not move. */
function placeRow(list: List, slot: Slot, before: unknown, at: End): Turn {
  const turn = turnOf(list, slot, before)
  if (!isIn(turn)) Object.assign(turn, { at, joinedAt: tick() })
  return turn
}

/** Gives the row of an insert's write its place in the list. */
export function placeInsert(list: List, write: Write): void {
  const [{ slot, confirmed }] = write.states as [LoadState]
  placeRow(list, slot, confirmed, write.options.at!).insert = write
}

function addRow(list: List, slot: Slot, record: object, at: End): void {
  const { confirmed, data, writes } = knownState(slot) ?? {}
  // A record that we did not know is new to the other lists too.
  const nothing = confirmed === undefined && createDeletion(slot)
  const others = [...useFeature(slot.store, listsOver)]
    .filter(other => other !== list && nothing && turnBetween(other, slot.key, nothing, record))
  for (const other of others) turnOf(other, slot, nothing)
  placeRow(list, slot, confirmed, at)
  // What a write shows is not saved yet, and must go if that write fails.
  if (record !== data || !writes!.length) put(slot, 'setData', record, now())
  else if (DEV) warnOnce('unsaved-row', list.state.slot.store, encodeId(slot.id))
  for (const each of [list, ...others]) saveTurn(each, slot, confirmed, true, tick())
}

async function createRow(list: List, slot: Slot, record: object, at: End, options: WriteOptions): Promise<unknown> {
  const { rowStore, field, state: { slot: { store, id: filter } } } = list
  const madeUp = useFeature(rowStore, temporaryIds)
  const row = ownState(slot)
  const creates = !isData(row.confirmed)
  let saved: unknown
  if (creates) {
    slot.stableKey = `#${tick()}`
    markAsUnsaved(row)
  }

  function onEnd({ value, isUnconfirmed, newId }: Outcome): void {
    saved = value
    if (!creates || write.isKept || newId !== undefined) return
    // A later insert may have taken its id.
    const [row] = write.states as [LoadState]
    const { id } = row.slot
    if (!isData(row.confirmed)) {
      leaveOut(row)
      // The waiting writes were for a row that does not exist. The last goes first, so that none is sent.
      for (const waiting of [...row.writes].reverse()) waiting.cancel()
      // The id may be that of a record which we have not loaded. Once the row has left the screen, a read can ask.
      if (IS_CLIENT || !store.registry.server) setTimeout(freeIfUnseen, 0, row)
    }
    // An id that the app chose is the real one, unless it has the look of a temporary one and no answer confirms it.
    if (row.slot.phase === 'ended' || madeUp.has(id) || (isUnconfirmed && typeof id === 'number' && id < 0)) return
    // The list's reload brings the record, if the id is real.
    if (value !== undefined && isUnconfirmed) change(row, 'seed', value, now())
    change(row, 'handler', ownHandler)
  }

  const write = new Write(rowStore, new Map([[row, record]]), {
    ...options,
    request: (context: LoadContext & { id?: unknown }) =>
      options.request(madeUp.has(context.id) ? Object.assign(context, { id: undefined }) : context),
    key: field,
    creates,
    mayChangeId: creates,
    list: list.state.slot,
    at,
    onEnd,
    onLateEnd: () => statesOf(slotFor(store, filter)).forEach(invalidate),
  })
  placeInsert(list, write)
  await write.start()
  return saved
}

declare module '../writes/write' {
  interface WriteOptions {
    /** For an insert: the slot of its list. */
    list?: Slot
    at?: End
  }
}

export function insert(list: List, given: unknown, options: InsertOptions = {}): unknown {
  const { state, rowStore, field } = list
  const { definition } = state.slot.store
  const { at = 'start', request, merge, keepOnError } = options
  if ((at !== 'start' && at !== 'end') || ((request ?? merge) !== undefined && !hasFunctions({ request, merge }))) {
    fail('bad-write', definition, 'insert(record, { at: \'start\' or \'end\', request })')
  }
  // The entry has ended, as at a logout, or it is the idle one.
  if (!list.handler) fail('write-cancelled', definition)

  const needsId = request && isObject(given) && (given[field] ?? undefined) === undefined
  const record = needsId ? { ...given, [field]: makeUpId(rowStore) } : given as object
  const id = idOfRecord(record, field, definition)
  // A temporary id belongs to one insert. An earlier one that still has it gets an id of ours.
  const earlier = request && !needsId && knownState(claimId(rowStore, id))
  if (earlier && !earlier.handler && (earlier.writes.length || isData(earlier.confirmed))) {
    moveRecord(earlier, makeUpId(rowStore), earlier.stamp)
  }
  // A cached route must not bring the list back without the row.
  state.cache.changes.noteEdit(state.slot.key)

  const slot = claimId(rowStore, id)
  if (request) return createRow(list, slot, record, at, { request, merge, keepOnError })
  addRow(list, slot, record, at)
  return record
}
