// What a server does with a store's loads: it saves them for the payload, and gives them up when the visitor leaves.
import { allStates, statesOf } from '../cache/cache'
import { change } from '../cache/change'
import { isStale } from '../cache/state'
import type { Cache, LoadState } from '../cache/state'
import { DEV, warnOnce } from '../core/diagnostics'
import { addHooks } from '../core/features'
import { encodeId } from '../core/ids'
import type { Slot } from '../core/model'
import type { LoadKey, Saved } from '../hydration/page'
import { isCallerTemplate } from './caller'

/** Takes the value of one of an entry's loads, and the time at which it was loaded if the store has a `staleTime`. */
export type SaveData = (slot: Slot, load: LoadKey, value: unknown, time: number | undefined) => void

/** How many of the entry's loads have no key of their own. */
export function countKeyless(slot: Slot): number {
  return statesOf(slot).filter(state => typeof state.key === 'number' && state.handler).length
}

/** Call it when a load is read while it is pending. */
export function noteIfShownEarly(state: LoadState): void {
  const { store, id } = state.slot
  if (!store.registry.server || !isCallerTemplate(store.registry)) return
  (state.cache.shownEarly ??= new Map()).set(state, false)
  if (DEV) warnOnce('still-loading', store, encodeId(id))
}

export function noteAwaited(state: LoadState): void {
  const { shownEarly } = state.cache
  if (shownEarly?.has(state)) shownEarly.set(state, true)
}

function save(state: LoadState, saved: Saved, saveData: SaveData): void {
  const { key, slot, data, status, error } = state
  const { definition, hooks } = slot.store
  const wasAwaited = state.cache.shownEarly?.get(state)
  if (wasAwaited !== undefined) (saved.early ??= []).push(key)
  // Nobody waited, so the page shows the loading state and the browser loads.
  if (wasAwaited === false) return
  // The browser would take it for fresh.
  if (!slot.entry && isStale(state)) return
  if (status === 'error') (saved.errors ??= new Map()).set(key, error)
  else if (status === 'success' && error) (saved.sideErrors ??= new Map()).set(key, error)
  if (status !== 'success' && data === undefined) return
  const time = definition.options.staleTime === undefined ? undefined : state.stamp.time
  saveData(slot, key, hooks.serialise?.[0]!(state) ?? data, time)
}

export function loadsOnServer(cache: Cache): void {
  const { store } = cache
  const { registry } = store

  function abandon(state: LoadState): boolean {
    if (state.request) change(state, 'failure', cache.abandonment, state.request.stamp)
    return true
  }

  registry.server!.whenVisitorLeaves?.(() => {
    const left = Object.assign(new Error('The visitor has left.'), { statusCode: 499 })
    // The framework logs an error of any other kind as unhandled.
    const error = registry.publicError?.(left) ?? left
    cache.abandonment = { reason: error, error }
    addHooks(store, { sending: request => abandon(request.state) })
    allStates(store).forEach(abandon)
  })

  addHooks(store, {
    save(slot, saved: Saved, saveData) {
      for (const state of statesOf(slot)) save(state, saved, saveData as SaveData)
      if (DEV && countKeyless(slot)) saved.keyless = countKeyless(slot)
    },
  })
}
