// What a data store and a list store have in common: a load of their own for each id.
import type { LoadState } from '../cache/state'
import { CHECKS, fail } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, useFeature } from '../core/features'
import { encodeId, isObject } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { describePath } from '../core/slot'
import { dependents, LONGEST_CHAIN } from './dependents'
import { loadOnUse } from './on-use'
import { isIdle, ownState } from './own-state'
import { loadIfStale } from './start'
import { abortUnwantedLoads } from './views'

export function dataStore(store: Store): void {
  useFeature(store, loadOnUse)
  useFeature(store, dependents)
  abortUnwantedLoads(store)
  addHooks(store, {
    available: (slot, need) => need !== 'list' || !isIdle(slot.id),
    // Not in the creator, so that a loader finds every entry of a circle built.
    live: slot => loadIfStale(ownState(slot)),
  })
}

/** The own state of the entry being created. */
export function stateOfNewEntry(slot: Slot): LoadState {
  if (creating.length > LONGEST_CHAIN + 1) fail('long-chain', slot.store.definition, describePath(creating))
  return ownState(slot)
}

function checkMembers({ store, id }: Slot, own: object, members: Record<string, unknown>): void {
  for (const [name, member] of Object.entries(own)) {
    // Returning what it was given, as a spread does, changes nothing.
    if (name in members && members[name] !== member) {
      fail('reserved-member', store.definition, `"${name}" for id ${encodeId(id)}`)
    }
  }
}

/** The entry: the store's own members and the creator's, which may not replace them. Getters stay getters. */
export function joinMembers(slot: Slot, own: object, members: unknown): unknown {
  if (!isObject(members) || members instanceof Promise) return members
  if (CHECKS) checkMembers(slot, own, members)
  const entry = Object.create(Object.getPrototypeOf(members), Object.getOwnPropertyDescriptors(members))
  return Object.assign(entry, own)
}
