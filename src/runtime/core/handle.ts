import { markRaw, shallowRef, toValue } from 'vue'
import { tick } from './clock'
import { DEV } from './diagnostics'
import { buildEntry, creating } from './entry'
import { runHooks, whenAll } from './features'
import { copyId, keyOf } from './ids'
import type { CoreHandle, Need, Slot, Store } from './model'
import { refsOfEntry } from './refs'
import { IS_CLIENT } from './side'
import { endSlot, EVERY_KEY, hasJoined, isAvailable, isListed, releaseSlot, slotFor } from './slot'
import { clearStores, guard, slotsOf, trackChanges } from './store'
import { cacheId, createView, giveEntry, isDynamic, take } from './view'
import { mayBeTracking } from './vue-internals'

const takeEntry = (slot: Slot): unknown => take(slot.store, () => slot, slot)

export function createHandle(store: Store): CoreHandle {
  const { definition, slots, hooks } = store
  const probe = shallowRef()

  const create = (): unknown => store.definition.create(creating.at(-1)!, handle)

  /** The id's slot with its entry, unless it is not available. The caller depends on the entry's end. */
  function open(id: unknown, need: Need): Slot | undefined {
    guard(store)
    const slot = slotFor(store, id)
    if (DEV && slot.phase === 'ended') runHooks(hooks.notFound, id)
    if (mayBeTracking(probe)) void (slot.replaced ??= shallowRef()).value
    if (!isAvailable(slot, need)) return
    if (slot.phase !== 'live') buildEntry(slot, create)
    runHooks(hooks.accessed, slot)
    return slot
  }

  function keep(slot: Slot): Slot {
    if (hooks.taken) takeEntry(slot)
    return slot
  }

  const entryOf = (slot: Slot): object => slot.given ??= giveEntry(slot, open)
  const openToKeep = (id: unknown): Slot => keep(open(id, 'get') ?? definition.whenMissing!(store, id))
  const keyFor = (id: unknown): unknown => slotFor(store, toValue(id)).key

  /** Makes the caller depend on whether the key is there. */
  function noteListing(key: unknown): void {
    guard(store)
    if (DEV || !IS_CLIENT) hooks.listed?.forEach(hook => hook())
    trackChanges(store, key)
  }

  const handle: CoreHandle = markRaw<CoreHandle>({
    get: id => isDynamic(id) ? createView(store, cacheId(id), open) : entryOf(openToKeep(id)),
    getRefs(id, options) {
      if (isDynamic(id)) return refsOfEntry(handle.get(id, options))
      const slot = openToKeep(id)
      return slot.refs ??= refsOfEntry(entryOf(slot))
    },
    find(id) {
      const slot = open(toValue(id), 'find')
      return slot && entryOf(keep(slot))
    },
    async load(id, options) {
      const calledAt = tick()
      const entry = handle.get(id = cacheId(id), options)
      if (!hooks.awaited) return entry
      const slot = open(toValue(id), 'get')!
      slot.holds++
      try {
        await whenAll(hooks.awaited.map(hook => hook(slot, calledAt)))
        return entry
      }
      finally {
        releaseSlot(slot)
      }
    },
    has(id) {
      const key = keyOf(toValue(id), definition)
      noteListing(key)
      const slot = slots.get(key)
      if (DEV && !slot) runHooks(hooks.notFound, toValue(id))
      return !!slot && isListed(slot)
    },
    ids() {
      noteListing(EVERY_KEY)
      return slotsOf(store).filter(isListed).map(slot => copyId(slot.id))
    },
    forEach(visit) {
      for (const id of handle.ids()) {
        // An earlier visit may have removed the id.
        if (handle.has(id)) visit(entryOf(open(id, 'get')!), id)
      }
    },
    remove(id) {
      guard(store)
      const key = keyFor(id)
      const slot = slots.get(key)
      const wasHeld = !!slot && hasJoined(slot)
      runHooks(hooks.removed, key)
      if (slot) endSlot(slot)
      return wasHeld
    },
    clear() {
      guard(store)
      clearStores([store])
    },
    async invalidate(...ids) {
      guard(store)
      const key = ids.length ? keyFor(ids[0]) : EVERY_KEY
      await Promise.all(hooks.invalidated?.map(hook => hook(key)) ?? [])
    },
  })
  definition.extendHandle?.(handle, store)
  return handle
}
