import { ref } from 'vue'
import type { Ref } from 'vue'
import { fail } from './diagnostics'
import type { Slot } from './model'
import { creating } from './store'

/** The slot whose creator called the composable. */
export function creatingSlot(composable: string): Slot {
  return creating.at(-1) ?? fail('outside-creator', undefined, composable)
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
  const state = (slot.saved ??= {}).state ??= new Map()
  const value = ref(state.has(key) ? state.get(key) : init())
  state.set(key, value)
  return value
}
