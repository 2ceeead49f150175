// Starts a new state from the page's payload, or from that of a prerendered or cached route.
import { changeLog } from '../core/change-log'
import { addHooks, useFeature } from '../core/features'
import { encodeKey } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY } from '../core/slot'
import { isHydratingNow } from '../hydration/page'
import type { LoadKey } from '../hydration/page'
import { payloadTables, savedError } from '../hydration/payload-data'
import type { Column, Table } from '../hydration/payload-data'
import { snapshot } from '../hydration/snapshot'
import { change } from './change'
import type { LoadState, Stamp } from './state'

export interface PayloadSource {
  /** The column that a new state would take its data from. */
  find: (slot: Slot, load: LoadKey) => Column | undefined
  seed: (state: LoadState) => void
}

/** The server's clock cannot be compared with ours, so a payload counts as older than all that the browser learns. */
const stampAt = (time: number): Stamp => ({ order: 1, time: Math.min(time, Date.now()) })

/** The table's column for the load, if that has the slot's id. */
function columnIn(table: Table, slot: Slot, load: LoadKey): Column | undefined {
  const column = table.get(load)
  return column?.values.has(encodeKey(slot.key)) ? column : undefined
}

export function payloadSource(store: Store): PayloadSource | undefined {
  const { registry } = store
  const { page } = registry
  if (!page) return
  const { ofPage, ofRoute } = payloadTables(store)
  const { saved, hydrated, freed } = useFeature(store, snapshot)
  const { lastChange } = useFeature(store, changeLog)

  /** An id that was freed unread starts from the page only for a component that hydrates late. */
  function startsFromPage(slot: Slot): boolean {
    return hydrated.has(slot) && (!freed.has(slot) || (isHydratingNow(registry) && !lastChange(slot.key)))
  }

  function findColumn(slot: Slot, load: LoadKey): Column | undefined {
    const ofThisPage = startsFromPage(slot) && columnIn(ofPage, slot, load)
    return ofThisPage || (page!.isCleared || lastChange(slot.key) ? undefined : columnIn(ofRoute(), slot, load))
  }

  addHooks(store, {
    removed(key) {
      if (key === EVERY_KEY) ofPage.clear()
      else for (const { values } of ofRoute().values()) values.delete(encodeKey(key))
    },
  })

  return {
    find: findColumn,
    seed(state) {
      const { slot, key } = state
      const id = encodeKey(slot.key)
      const column = findColumn(slot, key)
      if (column) change(state, 'payload', column.values.get(id), stampAt(column.time))

      const ofId = saved.get(slot.key)
      if (!ofId) return
      const error = savedError(slot, ofId, key)
      const rendered = columnIn(ofPage, slot, key)
      const wasEarly = ofId.early?.includes(key)
      state.rendered = {
        data: rendered?.values.get(id),
        error,
        status: error ? 'error' : rendered ? 'success' : 'pending',
      }
      if (!startsFromPage(slot)) return

      if (error) change(state, 'failure', { reason: error, error }, stampAt(0))
      if (wasEarly && page.host.isHydrating) {
        change(state, 'holdPending', true)
        page.afterHydration(() => change(state, 'holdPending', false))
      }
    },
  }
}
