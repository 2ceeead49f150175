import { stateOf, statesOf } from '../cache/cache'
import { CHECKS, DEV, fail, warnOnce } from '../core/diagnostics'
import { creatingSlot } from '../core/entry'
import { addHooks, useFeature } from '../core/features'
import { encodeId } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { hasNumberedLoads } from '../hydration/payload-data'
import { savedFor } from '../hydration/snapshot'
import type { EntryData, LoadContext } from '../types'
import { loadOnUse } from './on-use'
import { OWN_LOAD } from './own-state'
import { membersOf } from './refs'
import { send } from './request'
import { countKeyless } from './server'
import { loadIfStale } from './start'

type EntryHandler = (context: LoadContext) => unknown

/** Makes way for the next run of the slot's creator, which gives each of its loads a handler again. */
export function detachEntryData(slot: Slot): void {
  for (const state of statesOf(slot)) {
    if (state.key !== OWN_LOAD || !slot.store.definition.loader) state.handler = undefined
  }
}

function entryData(store: Store): void {
  useFeature(store, loadOnUse)
  addHooks(store, { stopped: detachEntryData })
}

/** In development: loads without keys are matched to the payload by their order, so both sides must have as many. */
function checkLoadOrder(store: Store): void {
  addHooks(store, {
    live(slot) {
      const onServer = savedFor(slot)?.keyless
      if (onServer && onServer !== countKeyless(slot)) warnOnce('load-order', store, encodeId(slot.id))
    },
  })
}

/**
 * The key of a call that has none. `site` is the build's name for the call, so a call that only one side makes shifts
 * no other's key. A helper or a loop can make one call several times.
 */
function keyOfCall(slot: Slot, site: unknown): string | number {
  if (typeof site !== 'string' || hasNumberedLoads(slot, savedFor(slot))) return countKeyless(slot)
  const earlier = statesOf(slot).filter(({ key, handler }) => handler && `${key}~`.startsWith(`${site}~`)).length
  return earlier ? `${site}~${earlier + 1}` : site
}

/**
 * Loads data for the entry being created, once for each id. The result travels in the payload. `store.load(id)` waits
 * for it, and ending the entry aborts it.
 * @example
 * const fetch = useRequestFetch()
 * const { data, status } = useEntryData('comments', ({ signal }) => fetch(`/api/issues/${id}/comments`, { signal }))
 */
export function useEntryData<T>(handler: (context: LoadContext) => T | Promise<T>): EntryData<T>
export function useEntryData<T>(key: string, handler: (context: LoadContext) => T | Promise<T>): EntryData<T>
export function useEntryData(keyOrHandler: string | EntryHandler, second?: EntryHandler | string): EntryData<unknown> {
  const slot = creatingSlot('useEntryData')
  const { store } = slot
  const hasKey = typeof keyOrHandler === 'string'
  const handler = (hasKey ? second : keyOrHandler) as EntryHandler
  if (CHECKS && typeof handler !== 'function') {
    fail('bad-argument', store.definition, 'useEntryData(\'key\', ({ signal }) => promise)')
  }
  if (DEV) useFeature(store, checkLoadOrder)

  // A store with a load of its own keeps the empty key for that.
  const key = !hasKey ? keyOfCall(slot, second) : keyOrHandler === '' && store.definition.loader ? null : keyOrHandler
  useFeature(store, entryData)
  const state = stateOf(slot, key)
  state.handler ??= request => send(request, context => handler(context))
  loadIfStale(state)
  return membersOf(state)
}
