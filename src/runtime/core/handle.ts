import { isRef, markRaw, toValue } from 'vue'
import { hintAtIdType, noteListing } from './dev-checks'
import { DEV } from './diagnostics'
import { forward, lastTargets } from './forward'
import { keyOf } from './ids'
import { createHolder } from './limits'
import type { Slot, Store } from './model'
import { reactiveToRefs } from './refs'
import { buildEntry, clearStore, createSlot, endSlot, isListed, slotsOf } from './store'
import type { GenericCacheStore, Options } from './types'
import { clearIfUnused, releaseUse } from './use-count'

const isDynamic = (id: unknown): boolean => typeof id === 'function' || isRef(id)

export function createHandle(store: Store, options: Required<Options>): GenericCacheStore {
  const { registry, definition, slots } = store

  function guard(): void {
    if (!import.meta.client) registry.server?.guard(definition)
  }

  /** The id's slot with its entry, or `undefined` for a missing record. The caller depends on the entry's end. */
  function open(id: unknown, checkRecord?: boolean): Slot | undefined {
    guard()
    const key = keyOf(id, definition)
    const slot = slots.get(key) ?? createSlot(store, id, key)
    if (DEV && !slot.entry) hintAtIdType(store, id)
    void slot.ended.value
    const { exists } = store.definition
    // In the browser a watcher ends the entry of a deleted record, and `get` returns it until then.
    if (exists && (checkRecord || !slot.entry || (!import.meta.client && registry.server)) && !exists(slot)) return
    if (!slot.entry) buildEntry(slot, handle)
    store.limits?.touch(slot)
    return slot
  }

  function hold(slot: Slot | undefined): Slot | undefined {
    if (slot) createHolder(store)?.(slot)
    return slot
  }

  const take = (id: unknown): Slot => hold(open(id)) ?? definition.missing!(id)

  function createView(source: unknown): object {
    const holder = createHolder(store)
    let last: Slot | undefined
    function current(): object {
      const id = toValue(source)
      last = open(id, true) ?? (last && Object.is(last.key, keyOf(id)) ? last : definition.missing!(id))
      holder?.(last)
      return last.entry!
    }
    current()
    const view = forward(current)
    if (DEV) lastTargets.set(view, () => last!.entry!)
    return view
  }

  /** Notes that the caller depends on which ids there are. */
  function look(): void {
    guard()
    if (!import.meta.client && registry.server) {
      store.firstSeen ??= new Set(slots.values())
      if (DEV) noteListing(store)
    }
  }

  const handle: GenericCacheStore = markRaw<GenericCacheStore>({
    get: id => isDynamic(id) ? createView(id) : take(id).entry,
    getRefs(id) {
      if (isDynamic(id)) return reactiveToRefs(createView(id))
      const slot = take(id)
      return slot.refs ??= reactiveToRefs(slot.entry!)
    },
    find: id => hold(open(toValue(id), true))?.entry,
    async load(id) {
      const entry = handle.get(id)
      await open(toValue(id))!.wait?.()
      return entry
    },
    has(id) {
      look()
      const slot = slots.get(keyOf(toValue(id), definition))
      if (DEV && !slot) hintAtIdType(store, toValue(id))
      void (slot?.entry ? slot.ended : store.changed).value
      return !!slot && isListed(slot)
    },
    ids() {
      look()
      void store.changed.value
      return slotsOf(store).filter(isListed).map(slot => slot.id)
    },
    forEach(visit) {
      // An earlier visit may have removed the id.
      for (const id of handle.ids()) if (handle.has(id)) visit(open(id)!.entry, id)
    },
    remove(id) {
      guard()
      const slot = slots.get(keyOf(toValue(id), definition))
      if (slot) endSlot(slot)
      return !!slot && !slot.hidden
    },
    clear() {
      guard()
      clearStore(store)
    },
    mount() {
      guard()
      store.uses++
    },
    unMount() {
      guard()
      if (releaseUse(store, options)) clearIfUnused(store)
    },
    getUseCount() {
      guard()
      return store.uses
    },
    options: () => ({ ...options }),
  })
  return handle
}
