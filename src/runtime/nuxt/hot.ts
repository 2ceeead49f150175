// Hot reload. The build imports this file in development, for the browser only.
import { toRaw, triggerRef } from 'vue'
import { definitions, useStore } from '../core/define'
import { createLimits } from '../core/limits'
import type { Definition, Slot, Store } from '../core/model'
import { fallbackRegistry } from '../core/registry'
import { runUnowned } from '../core/source'
import { buildEntry, creating, endSlot, slotsOf, stopEntry } from '../core/store'
import type { GenericCacheStore } from '../core/types'

type Members = Record<string, unknown>

// What each call site first returned. Modules that were not reloaded still hold it.
const originals = new Map<string, object>()

/** Makes an entry that components still hold stand for its successor. */
function redirect(old: Members, fresh: Members): void {
  const raw = toRaw(old)
  if (raw === toRaw(fresh) || !Object.isExtensible(raw)) return
  // Going through the reactive object tells its readers.
  for (const key of Object.keys(raw)) Reflect.deleteProperty(old, key)
  Object.setPrototypeOf(raw, Object.getPrototypeOf(fresh))
  for (const key of Object.keys(toRaw(fresh))) {
    old[key] = undefined
    Object.defineProperty(raw, key, { get: () => fresh[key], set: value => fresh[key] = value })
  }
}

// The entries that each slot had before, which all stand for its current one.
const predecessors = new WeakMap<Slot, Members[]>()

function updateInPlace(slot: Slot, handle: GenericCacheStore): void {
  const { registry, definition } = slot.store
  slot.loads = undefined
  creating.push(slot)
  try {
    if (runUnowned(registry, () => definition.hotUpdate!(slot, handle))) return
  }
  finally {
    creating.pop()
  }
  endSlot(slot)
}

/** Runs the new creator for a live entry. Its state stays; its data loads again, as the handler may be new. */
function rebuild(slot: Slot, handle: GenericCacheStore): void {
  const { registry, definition } = slot.store
  const held = [...predecessors.get(slot) ?? [], ...slot.entry ? [slot.entry as Members] : []]
  predecessors.set(slot, held)
  for (const { key } of slot.loads ?? []) slot.saved?.state?.delete(key)
  registry.page?.forget({ data: slot.saved?.data })
  stopEntry(slot)
  slot.entry = slot.refs = undefined
  try {
    if (definition.exists?.(slot) === false) return endSlot(slot)
    buildEntry(slot, handle)
    for (const old of held) redirect(old, slot.entry as unknown as Members)
  }
  finally {
    triggerRef(slot.ended)
  }
}

function reload(store: Store): void {
  const { registry, definition } = store
  if ((definition.gcTime ?? definition.max) !== undefined) store.limits ??= createLimits(store)
  const handle = runUnowned(registry, () => useStore(store))
  // A slot whose creator threw after the last edit has no entry, but components may hold an older one.
  const live = slotsOf(store).filter(slot => slot.entry || predecessors.has(slot))
  for (const slot of slotsOf(store)) slot.record = undefined
  for (const slot of live) {
    try {
      if (definition.hotUpdate) updateInPlace(slot, handle)
      else rebuild(slot, handle)
    }
    catch (error) {
      console.error(error)
    }
  }
}

/** Wraps a top-level definition. When its module runs again, the first one takes on the new code. */
export function keepHot<T extends object>(defined: T): T {
  const next = definitions.get(defined)
  if (next?.origin === undefined) return defined
  const original = originals.get(next.origin)
  const definition = original && definitions.get(original)!
  if (definition?.kind !== next.kind || typeof original !== typeof defined) {
    originals.set(next.origin, defined)
    // Another kind of store cannot take over live entries.
    if (original) location.reload()
    return defined
  }

  for (const key of Object.keys(definition)) Reflect.deleteProperty(definition, key as keyof Definition)
  Object.assign(definition, next)
  const store = fallbackRegistry().stores.get(definition)
  if (store) reload(store)
  return original as T
}
