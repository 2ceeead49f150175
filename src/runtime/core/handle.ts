import { isRef, markRaw, shallowRef, toValue } from 'vue'
import { DEV } from './diagnostics'
import { buildEntry, creating } from './entry'
import { runHooks } from './features'
import { copyId, keyOf } from './ids'
import type { CoreHandle, Need, Slot, Store } from './model'
import { reactiveToRefs } from './refs'
import { IS_CLIENT } from './side'
import { createKeyedSignal } from './signals'
import { createSlot, endSlot, EVERY_KEY, hasJoined, isAvailable, isListed } from './slot'
import { clearStores, guard, slotsOf } from './store'
import { createView, failAsMissing, take } from './view'
import { mayBeTracking } from './vue-internals'

const takeEntry = (slot: Slot): unknown => take(slot.store, () => slot, slot)

function whenReady(slot: Slot): Promise<unknown> | undefined {
  let all: Promise<unknown> | undefined
  for (const hook of slot.store.hooks.ready!) {
    const wait = hook(slot)
    all = all && wait ? Promise.all([all, wait]) : all ?? wait
  }
  return all
}

const isDynamic = (id: unknown): boolean => typeof id === 'function' || (typeof id === 'object' && isRef(id))

export function createHandle(store: Store): CoreHandle {
  const { definition, slots, hooks } = store
  const probe = shallowRef()

  const create = (): unknown => store.definition.create(creating.at(-1)!, handle)

  /** The id's slot with its entry, unless it is not available. The caller depends on the entry's end. */
  function open(id: unknown, need: Need): Slot | undefined {
    guard(store)
    const key = keyOf(id, definition)
    const slot = slots.get(key) ?? createSlot(store, id, key)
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

  const openToKeep = (id: unknown): Slot => keep(open(id, 'get') ?? failAsMissing(store, id))
  const keyFor = (id: unknown): unknown => keyOf(toValue(id), definition)

  /** Makes the caller depend on whether the key is there. */
  function noteListing(key: unknown): void {
    guard(store)
    if (DEV || !IS_CLIENT) hooks.listed?.forEach(hook => hook())
    store.changes ??= createKeyedSignal()
    store.changes.track(key)
  }

  const handle: CoreHandle = markRaw<CoreHandle>({
    get: id => isDynamic(id) ? createView(store, id, open) : openToKeep(id).entry!,
    getRefs(id) {
      if (isDynamic(id)) return reactiveToRefs(handle.get(id))
      const slot = openToKeep(id)
      return slot.refs ??= reactiveToRefs(slot.entry!)
    },
    find(id) {
      const slot = open(toValue(id), 'find')
      return slot && keep(slot).entry
    },
    async load(id) {
      const entry = handle.get(id)
      if (!hooks.ready) return entry
      const slot = open(toValue(id), 'get')!
      slot.waiters++
      try {
        await whenReady(slot)
        return entry
      }
      finally {
        slot.waiters--
        runHooks(hooks.waited, slot)
      }
    },
    has(id) {
      const key = keyFor(id)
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
        if (handle.has(id)) visit(open(id, 'get')!.entry!, id)
      }
    },
    remove(id) {
      guard(store)
      const slot = slots.get(keyFor(id))
      const wasHeld = !!slot && hasJoined(slot)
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
      await Promise.all(hooks.outdated?.map(hook => hook(key)) ?? [])
    },
  })
  runHooks(hooks.handleMade, handle)
  return handle
}
