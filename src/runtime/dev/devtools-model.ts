// What Nuxt DevTools and Vue DevTools show and do. It looks at stores and slots, never through a handle or a load's
// public refs, so looking changes no lifetime and starts no load.
import { cache, statesOf } from '../cache/cache'
import { isStale } from '../cache/state'
import type { LoadState } from '../cache/state'
import { findFeature, useFeature } from '../core/features'
import { createHandle } from '../core/handle'
import { encodeId } from '../core/ids'
import type { Phase, Registry, Slot, Store } from '../core/model'
import { endSlot, hasJoined } from '../core/slot'
import { clearStores, slotsOf } from '../core/store'
import { untracked } from '../core/vue-internals'
import { isHydrated, savedFor } from '../hydration/snapshot'
import { useCount } from '../lifetime/use-count'
import { OWN_LOAD } from '../loads/own-state'
import type { DefinitionOptions, LoadStatus } from '../types'
import { queueOf } from '../writes/write'
import { describeError, membersOf } from './inspector-values'
import type { Member } from './inspector-values'
import { keepersIn, labelOf, listsHolding, usersOf } from './keepers'
import { takeReport } from './server-report'
import { nameOrDefinition, recordTimeline } from './timeline'
import type { TimelineEvent } from './timeline'

export interface LoadFacts {
  key: string
  status: LoadStatus
  error?: string
  /** It loads at its next read. */
  isStale: boolean
  /** When its data was current, by this browser's clock. Absent if that is not known. */
  dataTime?: number
  pendingWrites: number
  /** The errors of the writes that have failed and stay on screen. */
  keptWrites: string[]
}

export interface EntryFacts {
  nodeId: string
  id: string
  phase: Phase
  isFromServer: boolean
  /** `setData` gave it a value, and nothing has read it. */
  isPutIn: boolean
  keptBy: string[]
  /** The lists that have it among their rows. */
  lists: string[]
  loads: LoadFacts[]
  payloadBytes?: number
}

export interface StoreFacts {
  nodeId: string
  label: string
  name?: string
  kind: string
  options: Pick<DefinitionOptions, 'hydrate' | 'gcTime' | 'max'>
  useCount: number
  users: string[]
  /** How many of its entries `ids()` can list. */
  idCount: number
  entries: EntryFacts[]
  /** Newest first. */
  timeline: TimelineEvent[]
  payloadBytes?: number
}

export interface DevtoolsModel {
  stores: () => StoreFacts[]
  /** The events of every store, newest first, each with the labels of its stores. */
  timeline: () => (TimelineEvent & { labels: string[] })[]
  /** The stores that the server sent and the browser has not asked for. */
  unclaimed: () => { name: string, payloadBytes: number }[]
  /** An entry's values, in groups by their titles. */
  values: (nodeId: string) => Record<string, Member[]>
  /** Removes an entry, or clears a store. */
  remove: (nodeId: string) => void
  /** Invalidates an entry, or a whole store. */
  invalidate: (nodeId: string) => void
  /** Reads an entry's members, as a component would. */
  read: (nodeId: string) => void
}

/** The own state of a slot that has no entry, if it has data that did not come with a payload. */
function putInto(slot: Slot): LoadState | undefined {
  return slot.entry ? undefined : statesOf(slot).find(state => state.key === OWN_LOAD && state.stamp.order > 1)
}

function describeLoad(state: LoadState): LoadFacts {
  const { key, status, error, request, stamp, writes } = state
  return {
    key: key === OWN_LOAD ? 'data' : typeof key === 'number' ? `#${key + 1}` : key ?? '',
    status,
    error: error === undefined ? undefined : describeError(error),
    isStale: isStale(state) && !request && !!state.handler,
    dataTime: stamp.time || undefined,
    pendingWrites: writes.filter(write => !write.isKept).length,
    keptWrites: queueOf(state).filter(write => write.isKept).map(write => describeError(write.view.error)),
  }
}

/** The entry's members or, without an entry, what it will start from. */
function valuesOf(slot: Slot): Record<string, Member[]> {
  if (slot.entry) return { members: membersOf(slot.entry) }
  const groups: Record<string, Member[]> = {}
  const state = isHydrated(slot) && savedFor(slot)?.state
  if (state) groups['saved state'] = membersOf(Object.fromEntries(state))

  const put = putInto(slot)
  const saved = findFeature(slot.store, cache)?.payload?.find(slot, OWN_LOAD)
  if (put) groups['put in with setData'] = membersOf({ data: put.data })
  else if (saved) groups['saved data'] = membersOf({ data: saved.values.get(encodeId(slot.id)) })
  return groups
}

/** Make one for a registry, before its first request. */
export function createDevtoolsModel(registry: Registry): DevtoolsModel {
  const report = takeReport(registry.page?.host.payload ?? {})
  const log = recordTimeline(registry, report.timeline)
  const allStores = (): Store[] => [...registry.stores.values()]

  // Names need not be unique, and a position changes when an earlier store ends.
  const numbers = new WeakMap<Store, string>()
  let count = 0

  function nodeIdOf(store: Store, slot?: Slot): string {
    if (!numbers.has(store)) numbers.set(store, String(++count))
    return numbers.get(store) + (slot ? `:${encodeId(slot.id)}` : '')
  }

  function locate(nodeId: string): { store?: Store, slot?: Slot } {
    const store = allStores().find(store => nodeIdOf(store) === nodeId.split(':')[0])
    if (!store || nodeId === nodeIdOf(store)) return { store }
    return { slot: slotsOf(store).find(slot => nodeIdOf(store, slot) === nodeId) }
  }

  function describeStore(store: Store): StoreFacts {
    const { name, kind, options: { hydrate, gcTime, max } } = store.definition
    const size = report.sizes.get(name!)
    const keepersOf = keepersIn(store)
    const entries = slotsOf(store).map((slot): EntryFacts => ({
      nodeId: nodeIdOf(store, slot),
      id: encodeId(slot.id),
      phase: slot.phase,
      isFromServer: isHydrated(slot),
      isPutIn: !!putInto(slot),
      keptBy: keepersOf(slot),
      lists: listsHolding(slot),
      loads: statesOf(slot).map(describeLoad),
      payloadBytes: size?.byId.get(encodeId(slot.id)),
    }))
    return {
      nodeId: nodeIdOf(store),
      label: labelOf(store),
      name,
      kind: kind.label,
      options: { hydrate, gcTime, max },
      useCount: useFeature(store, useCount).users!().count,
      users: usersOf(store),
      // Not `isListed`, which runs `getRecord`.
      idCount: slotsOf(store).filter(hasJoined).length,
      entries,
      timeline: log.filter(({ stores }) => stores.includes(nameOrDefinition(store.definition))).reverse(),
      payloadBytes: size?.total,
    }
  }

  function labelFor(name: TimelineEvent['stores'][number]): string {
    const store = allStores().find(({ definition }) => nameOrDefinition(definition) === name)
    return store ? labelOf(store) : typeof name === 'string' ? name : 'no store'
  }

  return {
    stores: () => untracked(() => allStores().map(describeStore)),
    timeline: () => log.map(event => ({ ...event, labels: event.stores.map(labelFor) })).reverse(),
    unclaimed: () =>
      [...report.sizes]
        .filter(([name]) => registry.page!.unclaimed.has(name))
        .map(([name, { total }]) => ({ name, payloadBytes: total })),
    values(nodeId) {
      const { slot } = locate(nodeId)
      return slot ? valuesOf(slot) : {}
    },
    remove(nodeId) {
      const { store, slot } = locate(nodeId)
      if (slot) endSlot(slot)
      if (store) clearStores([store])
    },
    invalidate(nodeId) {
      const { store, slot } = locate(nodeId)
      if (slot) createHandle(slot.store).invalidate(slot.id)
      if (store) createHandle(store).invalidate()
    },
    read: nodeId => void Object.values(locate(nodeId).slot?.entry ?? {}),
  }
}
