import { toValue } from 'vue'
import { DEV, fail } from '../core/diagnostics'
import { creating } from '../core/entry'
import { addHooks, useFeature } from '../core/features'
import { copyId, encodeId, isObject, keyOf } from '../core/ids'
import type { Definition, Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { createSlot, describePath, endSlot, EVERY_KEY, listSlot } from '../core/slot'
import { guard } from '../core/store'
import { untracked } from '../core/vue-internals'
import type { EntryData, LoadContext } from '../types'
import { LONGEST_CHAIN } from './dependents'
import { Load } from './load'
import { loads, loadsOf } from './loads'
import type { SavedWithData } from './loads'
import { sentData } from './sent-data'
import type { Found } from './sent-data'

export interface Loader {
  (id: unknown, context: LoadContext): unknown
  /** Throws if the loader was made with bad options. */
  check?: (definition: Definition) => void
}

/** The key of an entry's own load. No key of `useEntryData` is likely to be empty. */
export const OWN_LOAD = ''

const isIdle = (id: unknown): boolean => id === null || id === undefined

const ownLoadOf = (slot: Slot): Load | undefined => loadsOf(slot).find(load => load.key === OWN_LOAD)

interface DataStore {
  /** Adds its own load to the entry being created. */
  addLoad: (slot: Slot, loader: Loader, known?: Found) => EntryData<unknown>
  /** In development: what was put in for ids that have no entry. */
  put?: Map<Slot, Found>
}

/** Gives a store `setData`, and keeps what was put in for ids that have no entry. */
export function dataStore(store: Store): DataStore {
  const { registry, definition, slots } = store
  const { add } = useFeature(store, loads)
  const sent = useFeature(store, sentData)
  const put = new Map<Slot, Found>()

  function knownData(slot: Slot): unknown {
    const load = ownLoadOf(slot)
    if (load) return load.data.current
    const fromPage = sent?.startsFromPage(slot) ? sent.rendered(slot, OWN_LOAD)?.data : undefined
    return (put.get(slot) ?? fromPage ?? sent?.arrived(slot, OWN_LOAD))?.value
  }

  function setData(source: unknown, valueOrUpdater: unknown): void {
    guard(store)
    const id = toValue(source)
    const key = keyOf(id, definition)
    if (isIdle(id)) return
    const find = (): Slot => slots.get(key) ?? createSlot(store, id, key)
    const old = knownData(find())
    const value = typeof valueOrUpdater === 'function' ? valueOrUpdater(old) : valueOrUpdater
    if (value === undefined) return
    if (registry.page && value !== old) registry.page.hasChanged = true

    // Again, as the updater may have made or ended the entry.
    const slot = find()
    const load = ownLoadOf(slot)
    if (load) return load.put(value)
    put.set(slot, { value })
    if (slot.phase !== 'building' && slot.phase !== 'deferred') listSlot(slot)
  }

  /** What was put in for an unread id is all that there is of it. */
  function dropPut(slot: Slot): void {
    if (put.delete(slot)) endSlot(slot)
  }

  addHooks(store, {
    handleMade: handle => Object.assign(handle, { setData: (id: unknown, value: unknown) => untracked(() => setData(id, value)) }),
    available: (slot, need) => need !== 'list' || !isIdle(slot.id),
    live(slot) {
      put.delete(slot)
      // Only now, so that a loader finds every entry of a circle built.
      ownLoadOf(slot)?.startIfStale()
    },
    retired: dropPut,
    ended: slot => put.delete(slot),
    outdated(key) {
      for (const slot of key === EVERY_KEY ? [...put.keys()] : [slots.get(key)!]) put.delete(slot)
    },
  })
  if (!IS_CLIENT) {
    addHooks(store, {
      save(slot, saved: SavedWithData) {
        if (put.has(slot)) saved.data = [[OWN_LOAD, put.get(slot)!.value]]
      },
    })
  }

  return {
    addLoad(slot, loader, known) {
      if (creating.length > LONGEST_CHAIN + 1) fail('long-chain', definition, describePath(creating))
      const load = new Load(slot, OWN_LOAD, isIdle(slot.id) ? undefined : context => loader(copyId(slot.id), context))
      add(load, put.get(slot) ?? known)
      return load.toMembers()
    },
    ...DEV ? { put } : {},
  }
}

/** The entry of a data store: its load's members and the creator's. Getters stay getters. */
export function joinMembers(slot: Slot, own: EntryData<unknown>, members: unknown): unknown {
  if (!isObject(members) || members instanceof Promise) return members
  for (const name in own) {
    // Returning what it was given, as a spread does, changes nothing.
    if (name in members && members[name] !== own[name as 'data']) fail('reserved-member', slot.store.definition, `"${name}" for id ${encodeId(slot.id)}`)
  }
  return Object.assign(Object.create(Object.getPrototypeOf(members), Object.getOwnPropertyDescriptors(members)), own)
}
