import { isRef, isShallow, ref, shallowRef, unref } from 'vue'
import type { Ref } from 'vue'
import { fail } from '../core/diagnostics'
import { creatingSlot } from '../core/entry'
import { addHooks, useFeature } from '../core/features'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import type { Saved } from './hydration'
import { rewindWhileHydrating } from './rewind'
import { isRevived, sentFor } from './sent'

type States = Map<Slot, Map<string, Ref<unknown>>>

/** Each slot's state. It belongs to the slot and not to one run of its creator, so it outlasts a hot reload. */
export function entryState(store: Store): States {
  const states: States = new Map()
  addHooks(store, { ended: slot => states.delete(slot) })
  if (!IS_CLIENT) {
    addHooks(store, {
      save(slot, saved: Saved) {
        // A shallow ref travels as one, so that it comes back shallow.
        for (const [key, state] of states.get(slot) ?? []) (saved.state ??= new Map()).set(key, isShallow(state) ? state : state.value)
      },
    })
  }
  return states
}

/**
 * A ref of the entry being created that travels in the payload, as `useState` does for the app.
 * It starts afresh when the entry ends.
 * @example const open = useEntryState('open', () => false)
 */
export function useEntryState<T>(key: string, init: () => T | Ref<T>): Ref<T>
export function useEntryState<T>(key: string): Ref<T | undefined>
export function useEntryState(key: string, init: () => unknown = () => {}): Ref<unknown> {
  const slot = creatingSlot('useEntryState')
  if (typeof key !== 'string' || typeof init !== 'function') fail('bad-argument', slot.store.definition, 'useEntryState(\'key\', () => value)')
  const states = useFeature(slot.store, entryState)
  if (!states.has(slot)) states.set(slot, new Map())
  const state = states.get(slot)!

  const sentState = sentFor(slot)?.state
  const wasSent = !!sentState?.has(key)
  const sent = sentState?.get(key)
  if (!state.has(key)) {
    if (!wasSent || !isRevived(slot)) state.set(key, ref(init()))
    else state.set(key, isRef(sent) ? shallowRef(sent.value) : ref(sent))
  }
  if (wasSent) rewindWhileHydrating(slot, state.get(key)!, unref(sent))
  return state.get(key)!
}
