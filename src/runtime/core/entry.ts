import { effectScope, reactive } from 'vue'
import type { EffectScope } from 'vue'
import { runInApp } from './context'
import { CHECKS, DEV, fail } from './diagnostics'
import { runHooks } from './features'
import { encodeId, isObject } from './ids'
import type { Registry, Slot } from './model'
import { IS_CLIENT } from './side'
import { announce, describePath, moveSlot, stopEntry } from './slot'
import { untracked } from './vue-internals'

/** The slots whose creators are running, innermost last. Creators are synchronous, so it is empty between requests. */
export const creating: Slot[] = []

/** The slot whose creator called the composable. */
export function creatingSlot(composable: string): Slot {
  if (CHECKS && !creating.length) fail('outside-creator', undefined, composable)
  return creating.at(-1)!
}

const runUntracked = (registry: Registry, scope: EffectScope, create: () => unknown): unknown =>
  untracked(() => runInApp(registry, scope, create))

/** Makes the slot's entry from what `create` returns. If that throws, the slot is left as it was. */
export function buildEntry(slot: Slot, create: () => unknown): void {
  const { store, phase, key } = slot
  const { registry, definition, slots, hooks } = store
  const server = IS_CLIENT ? undefined : registry.server
  if (server?.hasEnded) fail('request-ended', definition)
  if (phase === 'building') {
    fail('cycle', definition, DEV ? describePath([...creating.slice(creating.indexOf(slot)), slot]) : undefined)
  }

  // In the browser the limits and hot reload know an entry by its scope, even if that stays empty.
  if (!server || !definition.create.needsNoContext) slot.scope = effectScope(true)
  moveSlot(slot, 'building', hooks.building)
  const { size } = slots
  creating.push(slot)
  try {
    // A slot has that signal whenever an effect may be asking.
    const run = slot.replaced ? runUntracked : runInApp
    const members = definition.create.needsNoContext ? create() : run(registry, slot.scope!, create)
    if (CHECKS && members instanceof Promise) fail('async-creator', definition, DEV ? encodeId(slot.id) : undefined)
    if (!isObject(members)) fail('bad-entry', definition, DEV ? encodeId(slot.id) : undefined)
    slot.entry = server?.toEntry ? server.toEntry(members, store) : reactive(members)
  }
  catch (error) {
    stopEntry(slot)
    moveSlot(slot, phase)
    if (DEV) runHooks(hooks.failed, error)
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
  moveSlot(slot, 'live', hooks.live)
  announce(slot)
}
