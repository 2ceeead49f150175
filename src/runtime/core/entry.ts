import { effectScope, reactive } from 'vue'
import { runInApp } from './context'
import { DEV, fail } from './diagnostics'
import { encodeId, isObject } from './ids'
import type { CoreHandle, Slot } from './model'
import { announce, describePath, moveSlot, stopEntry } from './slot'
import { untracked } from './vue-internals'

/** The slots whose creators are running, innermost last. Creators are synchronous, so it is empty between requests. */
export const creating: Slot[] = []

/** The slot whose creator called the composable. */
export function creatingSlot(composable: string): Slot {
  return creating.at(-1) ?? fail('outside-creator', undefined, composable)
}

function runCreator(slot: Slot, handle: CoreHandle): unknown {
  const { registry, definition } = slot.store
  return runInApp(registry, slot.scope!, () => definition.create(slot, handle))
}

const runCreatorUntracked = (slot: Slot, handle: CoreHandle): unknown => untracked(() => runCreator(slot, handle))

/** Runs the creator. One that throws leaves the slot as it was. */
export function buildEntry(slot: Slot, handle: CoreHandle): void {
  const { store, phase, key } = slot
  const { registry, definition, slots } = store
  const server = import.meta.client ? undefined : registry.server
  if (server?.hasEnded) fail('request-ended', definition)
  if (phase === 'building') fail('cycle', definition, DEV ? describePath([...creating.slice(creating.indexOf(slot)), slot]) : undefined)

  slot.scope = effectScope(true)
  moveSlot(slot, 'building')
  const { size } = slots
  creating.push(slot)
  try {
    // A slot has that signal whenever an effect may be asking.
    const members = slot.replaced ? runCreatorUntracked(slot, handle) : runCreator(slot, handle)
    if (members instanceof Promise) fail('async-creator', definition, DEV ? encodeId(slot.id) : undefined)
    if (!isObject(members)) fail('bad-entry', definition, DEV ? encodeId(slot.id) : undefined)
    slot.entry = server?.toEntry ? server.toEntry(members, store) : reactive(members)
  }
  catch (error) {
    stopEntry(slot)
    moveSlot(slot, phase)
    if (DEV) store.hooks.failed?.forEach(hook => hook(error))
    throw error
  }
  finally {
    creating.pop()
  }

  // The entries that its creator made in this store are older.
  if (phase === 'ended' && slots.size !== size) {
    slots.delete(key)
    slots.set(key, slot)
  }
  moveSlot(slot, 'live')
  announce(slot)
}
