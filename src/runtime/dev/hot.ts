// Hot reload. The build imports this file in development, for the browser only, so no request sees its state.
import { toRaw } from 'vue'
import { useStore } from '../api/define'
import { statesOf } from '../cache/cache'
import { runUnowned } from '../core/context'
import { buildEntry, creating } from '../core/entry'
import { findFeature } from '../core/features'
import { isObject } from '../core/ids'
import type { CoreHandle, Definition, Slot, Store } from '../core/model'
import { defaultRegistry } from '../core/registry'
import { announce, announceReplacement, endSlot, isAvailable, stopEntry } from '../core/slot'
import { definitions, slotsOf } from '../core/store'
import { limits } from '../lifetime/limits'
import { detachEntryData } from '../loads/entry-data'
import { invalidate, loadIfStale } from '../loads/start'
import { records } from '../records/records'
import { isBorrowed, redirect } from './hot-redirect'
import type { Members } from './hot-redirect'

/** A store reads these once, when it is made. */
const DATA_OPTIONS = ['server', 'staleTime', 'refetchInterval', 'structuralSharing', 'detailFields'] as const

/** What each call site first returned. Modules that did not run again still hold it. */
const originals = new Map<string, object>()

/** The originals that have taken on new code. */
const updated = new WeakSet<object>()

/** The entries that each slot had before, which all stand for its current one. */
const predecessors = new WeakMap<Slot, Members[]>()

/** The slots whose entry cannot be redirected. */
const borrowers = new WeakSet<Slot>()

function reloadPage(reason: string): void {
  console.info(`[nuxt-cache-store] Reloading the page: ${reason}.`)
  location.reload()
}

/** A family's entry stays the same Pinia store, which Pinia updates. */
function updateInPlace(slot: Slot, handle: CoreHandle): void {
  const { registry, definition } = slot.store
  detachEntryData(slot)
  creating.push(slot)
  try {
    if (!runUnowned(registry, () => definition.hotUpdate!(slot, handle))) {
      reloadPage(`the Pinia ids of "${definition.name}" changed`)
    }
  }
  finally {
    creating.pop()
  }
}

function rebuild(slot: Slot, handle: CoreHandle): void {
  const { definition } = slot.store
  const old = slot.entry as Members
  const borrowed = borrowers.has(slot)
  stopEntry(slot)
  slot.entry = slot.refs = undefined
  if (isAvailable(slot, 'find')) buildEntry(slot, () => definition.create(slot, handle))
  if (!slot.entry) {
    slot.entry = old
    return endSlot(slot)
  }

  const fresh = slot.entry as unknown as Members
  const held = predecessors.get(slot) ?? []
  predecessors.set(slot, held)
  if (!borrowed) held.push(old)
  // A component may hold the old object, which must stay as it is.
  else if (toRaw(old) !== toRaw(fresh))
    reloadPage(`the entries of "${definition.name}" were objects that live elsewhere`)
  for (const entry of held) if (entry !== fresh) redirect(entry, fresh)
  announceReplacement(slot)
}

/**
 * Runs the new code for a live entry. Its state and pending writes stay. Its data shows while it loads again, as the
 * handler may be new.
 */
function update(slot: Slot, handle: CoreHandle): void {
  const { entry, refs } = slot
  try {
    if (slot.store.definition.hotUpdate) updateInPlace(slot, handle)
    else rebuild(slot, handle)
    for (const state of statesOf(slot)) {
      invalidate(state)
      loadIfStale(state)
    }
  }
  catch (error) {
    // The page stays usable with the old entry until the next edit.
    Object.assign(slot, { entry, refs })
    console.error(error)
  }
}

function updateStore(store: Store): void {
  const { registry, definition } = store
  const { gcTime, max } = definition.options
  // Without limits nobody noted which entries components hold.
  if (!findFeature(store, limits) && (gcTime ?? max) !== undefined) {
    return reloadPage(`"${definition.name}" got its first limit`)
  }

  const handle = runUnowned(registry, () => useStore(store))
  const live = slotsOf(store).filter(slot => slot.phase === 'live')
  findFeature(store, records)?.clear()
  // An earlier creator or clean-up may have ended the slot.
  for (const slot of live) if (slot.phase === 'live') update(slot, handle)
  slotsOf(store).forEach(announce)
}

function noteBorrowing(definition: Definition): void {
  const { create } = definition
  definition.create = (slot, handle) => {
    const members = create(slot, handle)
    if (isObject(members)) borrowers[isBorrowed(members) ? 'add' : 'delete'](slot)
    return members
  }
}

/** Wraps a top-level definition. When its module runs again, the first one takes on the new code. */
export function keepHot<T extends object>(defined: T): T {
  const next = definitions.get(defined)
  if (next?.origin === undefined) return defined
  noteBorrowing(next)

  const original = originals.get(next.origin)
  const definition = original && definitions.get(original)!
  if (definition?.kind !== next.kind || typeof original !== typeof defined) {
    originals.set(next.origin, defined)
    if (original) reloadPage(`"${next.name}" became another kind of store`)
    return defined
  }

  const changed = DATA_OPTIONS.find(option => `${definition.options[option]}` !== `${next.options[option]}`)
  if (changed && defaultRegistry().stores.has(definition)) reloadPage(`the option ${changed} of "${next.name}" changed`)

  for (const key of Object.keys(definition)) Reflect.deleteProperty(definition, key)
  Object.assign(definition, next)
  updated.add(original!)
  const store = defaultRegistry().stores.get(definition)
  if (store) updateStore(store)
  return original as T
}

/**
 * After an edit of a module whose exports were the definitions `names`: its importers run again only if they hold a
 * stale one.
 */
export function checkExports(next: Record<string, object> | undefined, names: string[], invalidate: () => void): void {
  if (!next || names.every(name => updated.has(next[name]!))) return
  const exported = Object.values(next)
  // Vite ignores `invalidate` once the module no longer accepts its own edits.
  if (exported.length && exported.every(value => definitions.has(value))) invalidate()
  else reloadPage('an export is no longer a definition')
}
