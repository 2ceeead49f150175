// The option `detailFields`: the fields that lists leave out, and that only the record's own load brings.
import { onScopeDispose } from 'vue'
import { cache, findState } from '../cache/cache'
import { change } from '../cache/change'
import { hasFields } from '../cache/fields'
import type { Fields } from '../cache/fields'
import { isStale, NEVER } from '../cache/state'
import type { Details, LoadState, Stamp } from '../cache/state'
import { CHECKS, fail } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, runHooks, useFeature } from '../core/features'
import type { CoreHandle, Definition, Slot, Store } from '../core/model'
import { shareEqualParts } from '../core/sharing'
import type { ViewOptions } from '../types'
import { isCallerOwned } from './caller'
import { OWN_LOAD } from './own-state'
import { loadIfStale, reloadIfShown } from './start'

function joinDetails(fields: readonly string[]): Details['join'] {
  return (old, value, source) => {
    if (!hasFields(value) || source === 'payload') return value
    const result: Fields = { ...value }
    for (const field of fields) {
      if (source === 'fill') delete result[field]
      if (field in result) continue
      // So a record that has loaded has every detail field, in the payload too, though the API may have left one out.
      if (source === 'load') result[field] = undefined
      else if (hasFields(old) && field in old) result[field] = old[field]
    }
    return shareEqualParts(old, result) === old ? old : shareEqualParts(value, result)
  }
}

/** Returns a function that runs a `get`, and lets the caller keep the details of what that takes. */
function detailFields(store: Store): (get: () => object) => object {
  const fields = store.definition.options.detailFields!
  const hasDetails = (value: unknown): boolean => !hasFields(value) || fields.every(field => field in value)
  /** When each record's details were current. */
  const stamps = new WeakMap<LoadState, Stamp>()
  /** Those who want the details, each with the slot that it stands for. */
  const takers = new WeakMap<Slot, Set<{ slot?: Slot }>>()
  /** During such a `get`: how many creators were running at its call. What a further one takes has not asked. */
  let depth: number | undefined

  const wanted: Details['wanted'] = (state) => {
    if (state.key !== OWN_LOAD || !takers.get(state.slot)?.size) return
    return hasDetails(state.confirmed) ? stamps.get(state) ?? state.stamp : NEVER
  }
  useFeature(store, cache).details = { join: joinDetails(fields), wanted }

  /** A row makes a record fresh, but not its details. Returns whether they need a load that is not due yet. */
  function outdateDetails(state: LoadState): boolean {
    const isSettled = !state.request && !isStale(state) && state.outcome !== 'error' && hasFields(state.confirmed)
    const needsLoad = isSettled && wanted(state)?.order as number <= state.outdatedAt
    if (needsLoad) change(state, 'invalidate')
    return needsLoad
  }

  function point(taker: { slot?: Slot }, slot?: Slot): void {
    takers.get(taker.slot!)?.delete(taker)
    taker.slot = slot
    if (slot) takers.set(slot, (takers.get(slot) ?? new Set()).add(taker))
  }

  addHooks(store, {
    changed(state, { cause, value, stamp, confirmed }) {
      const isWhole = cause === 'load' || (['payload', 'setData', 'seed'].includes(cause) && hasDetails(value))
      if (isWhole) stamps.set(state, stamp!)
      // Details that came with a write are as old as the record is then.
      else if (!stamps.has(state) && state.confirmed !== confirmed && hasDetails(state.confirmed)) {
        stamps.set(state, state.stamp)
      }
      if (outdateDetails(state)) reloadIfShown(state)
    },
    taken() {
      if (depth !== creating.length) return
      const taker = {}
      // A caller with no scope, such as a click's handler, wants them until the entry ends.
      if (isCallerOwned(store.registry)) onScopeDispose(() => point(taker))
      return (slot) => {
        point(taker, slot)
        const state = findState(slot, OWN_LOAD)
        if (state && outdateDetails(state)) loadIfStale(state)
        runHooks(store.hooks.newUser, slot)
      }
    },
    moved(from, to) {
      const stamp = stamps.get(from.states![0]!)
      if (stamp) stamps.set(to.states![0]!, stamp)
      for (const taker of [...takers.get(from) ?? []]) point(taker, to)
    },
  })

  return (get) => {
    const outer = depth
    depth = creating.length
    try {
      return get()
    }
    finally {
      depth = outer
    }
  }
}

function addDetailOptions(handle: CoreHandle, store: Store): void {
  const { get, load } = handle
  const withDetails = useFeature(store, detailFields)
  handle.get = (id, options) =>
    (options as ViewOptions)?.details ? withDetails(() => get(id, options)) : get(id, options)
  handle.load = (id, options) => load(id, { details: true, ...options as ViewOptions })
}

export function withDetailFields(definition: Definition): void {
  const { extendHandle, options: { detailFields: fields } } = definition
  if (fields === undefined) return
  if (CHECKS) {
    const areNames = Array.isArray(fields) && fields.every(field => typeof field === 'string')
    if (!areNames || definition.loader?.hasWholeRows) fail('bad-option', definition, 'detailFields')
  }
  definition.features.push(detailFields)
  definition.extendHandle = (handle, store) => {
    extendHandle!(handle, store)
    addDetailOptions(handle, store)
  }
}
