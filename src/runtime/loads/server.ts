// What a server does with a store's loads: it saves them for the payload, and gives them up when the visitor leaves.
import { DEV } from '../core/diagnostics'
import { addHooks } from '../core/features'
import type { Slot } from '../core/model'
import type { LoadKey, Saved } from '../hydration/page'
import { allStates, statesOf } from './cache'
import type { Cache } from './cache'
import { change } from './change'
import { isStale } from './state'
import type { LoadState } from './state'

/** Takes the value of one of an entry's loads, and the time at which it was loaded if the store has a `staleTime`. */
export type SaveData = (slot: Slot, load: LoadKey, value: unknown, time: number | undefined) => void

/** How many of the entry's loads have no key of their own. */
export function countKeyless(slot: Slot): number {
  return statesOf(slot).filter(state => typeof state.key === 'number' && state.handler).length
}

function save(state: LoadState, saved: Saved, saveData: SaveData): void {
  const { key, slot, data, status, error, wasShownEarly, wasAwaited } = state
  if (wasShownEarly) (saved.early ??= []).push(key)
  // Nobody waited, so the page shows the loading state and the browser loads.
  if (wasShownEarly && !wasAwaited) return
  // The browser would take it for fresh.
  if (!slot.entry && isStale(state)) return
  if (status === 'error') (saved.errors ??= new Map()).set(key, error)
  if (status !== 'success' && data === undefined) return
  const time = slot.store.definition.options.staleTime === undefined ? undefined : state.stamp.time
  saveData(slot, key, state.toPayload ? state.toPayload(data) : data, time)
}

export function loadsOnServer(cache: Cache): void {
  const { store } = cache
  const { registry } = store

  registry.server!.whenVisitorLeaves?.(() => {
    const left = Object.assign(new Error('The visitor has left.'), { statusCode: 499 })
    // The framework logs an error of any other kind as unhandled.
    const error = registry.publicError?.(left) ?? left
    cache.abandonment = { reason: error, error }
    for (const state of allStates(store)) {
      if (state.request) change(state, 'failure', cache.abandonment, state.request.stamp)
    }
  })

  addHooks(store, {
    save(slot, saved: Saved, saveData) {
      for (const state of statesOf(slot)) save(state, saved, saveData as SaveData)
      if (DEV && countKeyless(slot)) saved.keyless = countKeyless(slot)
    },
  })
}
