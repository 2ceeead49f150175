import { changeLog } from '../core/change-log'
import { addHooks, findFeature, useFeature } from '../core/features'
import { keyOf } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { createSlot, listSlot, moveSlot } from '../core/slot'
import type { Saved } from './page'

/** What the server rendered of one store. */
export interface Snapshot {
  /** By key. It stays as it is, so that a late hydration can tell what has changed. */
  saved: Map<unknown, Saved>
  /** The slots that were made for those ids and have not ended. */
  hydrated: Set<Slot>
  /** Those of them that were retired before anybody read them. */
  freed: WeakSet<Slot>
}

const NOTHING_SAVED: Saved = {}

/** Gives a new store a slot for each id that the server sent for it. */
export function snapshot(store: Store): Snapshot {
  const page = store.registry.page!
  const { name } = store.definition
  const { ids = [], known = ids.length, saved: savedByIndex } = page.unclaimed.get(name) ?? {}
  page.unclaimed.delete(name)

  const saved = new Map<unknown, Saved>()
  const hydrated = new Set<Slot>()
  const freed = new WeakSet<Slot>()
  addHooks(store, { retired: slot => hydrated.has(slot) && freed.add(slot), ended: slot => hydrated.delete(slot) })
  // From now on, so that it knows of an `invalidate` that comes before the store's first load.
  useFeature(store, changeLog)

  ids.forEach((id, index) => {
    const slot = createSlot(store, id, keyOf(id))
    saved.set(slot.key, savedByIndex?.get(index) ?? NOTHING_SAVED)
    if (page.isCleared) return
    hydrated.add(slot)
    if (index < known || !page.host.isHydrating) return listSlot(slot)
    // The server's first look did not see this id, so the browser's must not either.
    moveSlot(slot, 'deferred')
    page.afterHydration(() => slot.phase === 'deferred' && listSlot(slot))
  })

  return { saved, hydrated, freed }
}

/** What the server saved for the slot's id, even if that entry has ended since. */
export function savedFor({ store, key }: Slot): Saved | undefined {
  return findFeature(store, snapshot)?.saved.get(key)
}

/** Whether the slot is the very one that came with the page. */
export function isHydrated(slot: Slot): boolean {
  return !!findFeature(slot.store, snapshot)?.hydrated.has(slot)
}
