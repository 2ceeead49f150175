import { isRef, isShallow, ref, shallowRef, toRaw, unref } from 'vue'
import type { Ref } from 'vue'
import { CHECKS, fail } from '../core/diagnostics'
import { creatingSlot } from '../core/entry'
import { addHooks, useFeature } from '../core/features'
import { isContainer } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { compareWithRendered } from './differences'
import type { Saved } from './page'
import { isHydrated, savedFor } from './snapshot'

type States = Map<Slot, Map<string, Ref<unknown>>>

/** Each slot's state. It belongs to the slot and not to one run of its creator, so it outlasts a hot reload. */
export function entryState(store: Store): States {
  const states: States = new Map()
  addHooks(store, { ended: slot => states.delete(slot) })
  if (!IS_CLIENT) {
    addHooks(store, {
      save(slot, saved: Saved) {
        // A shallow ref travels as one, so that it comes back shallow.
        for (const [key, state] of states.get(slot) ?? []) {
          saved.state ??= new Map()
          saved.state.set(key, isShallow(state) ? state : state.value)
        }
      },
    })
  }
  return states
}

/**
 * A deep copy of plain data and refs. `init` may return a constant, which other ids and other requests get too.
 * An instance of a class cannot be copied, and stays as it is.
 */
function copyState(value: unknown, copies: Map<unknown, unknown> = new Map()): unknown {
  const raw = toRaw(value)
  const copyPart = (part: unknown): unknown => copyState(part, copies)
  if (copies.has(raw)) return copies.get(raw)
  if (isRef(raw)) return (isShallow(raw) ? shallowRef : ref)(copyPart(raw.value))

  const type = (raw as object | undefined)?.constructor
  if (type === Date) return new Date(raw as Date)
  if (type === Map || type === Set) {
    const copy = type === Map ? new Map() : new Set()
    copies.set(raw, copy)
    for (const [key, part] of (raw as Set<unknown>).entries()) {
      if (copy instanceof Map) copy.set(key, copyPart(part))
      else copy.add(copyPart(part))
    }
    return copy
  }
  if (!isContainer(raw)) return value
  const copy = Object.setPrototypeOf(Array.isArray(raw) ? [...raw] : { ...raw }, Object.getPrototypeOf(raw))
  copies.set(raw, copy)
  for (const key of Object.keys(copy)) copy[key] = copyPart(copy[key])
  return copy
}

function createState(slot: Slot, key: string, init: () => unknown): Ref<unknown> {
  const saved = savedFor(slot)?.state
  const start = (): Ref<unknown> => ref(copyState(init()))
  if (!saved?.has(key)) return start()
  const rendered = saved.get(key)
  const state = !isHydrated(slot) ? start() : isRef(rendered) ? shallowRef(rendered.value) : ref(rendered)
  compareWithRendered(state, unref(rendered))
  return state
}

/**
 * A ref of the entry being created that travels in the payload, as `useState` does for the app.
 * It starts from a copy of what `init` returns, and afresh when the entry ends.
 * @example const open = useEntryState('open', () => false)
 */
export function useEntryState<T>(key: string, init: () => T | Ref<T>): Ref<T>
export function useEntryState<T>(key: string): Ref<T | undefined>
export function useEntryState(key: string, init: () => unknown = () => {}): Ref<unknown> {
  const slot = creatingSlot('useEntryState')
  if (CHECKS && (typeof key !== 'string' || typeof init !== 'function')) {
    fail('bad-argument', slot.store.definition, 'useEntryState(\'key\', () => value)')
  }
  const states = useFeature(slot.store, entryState)
  if (!states.has(slot)) states.set(slot, new Map())
  const ofSlot = states.get(slot)!
  if (!ofSlot.has(key)) ofSlot.set(key, createState(slot, key, init))
  return ofSlot.get(key)!
}
