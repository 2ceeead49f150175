// Starts a new state from the page's payload, or from that of a prerendered or cached route, and remembers what the
// server rendered for it.
import { changeLog } from '../core/change-log'
import { addHooks, useFeature } from '../core/features'
import { encodeKey } from '../core/ids'
import type { Slot, Store } from '../core/model'
import { EVERY_KEY } from '../core/slot'
import { createComparer, noteDifference } from '../hydration/differences'
import { isHydratingNow } from '../hydration/page'
import type { LoadKey } from '../hydration/page'
import { payloadTables, savedError } from '../hydration/payload-data'
import type { Column, Table } from '../hydration/payload-data'
import { snapshot } from '../hydration/snapshot'
import { change, wake } from './change'
import type { LoadState, PayloadSource, Shown, Stamp } from './state'

/** The server's clock cannot be compared with ours, so a payload counts as older than all that the browser learns. */
export function payloadStamp(time: number): Stamp {
  return { order: 1, time, uptime: performance.now() - Math.max(Date.now() - time, 0) }
}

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
  const renderedFor = new WeakMap<LoadState, Shown & { compareData?: (data: unknown) => void }>()
  const held = new Set<LoadState>()

  /** An id that was freed unread starts from the page only for a component that hydrates late. */
  function startsFromPage(slot: Slot): boolean {
    return hydrated.has(slot) && (!freed.has(slot) || (isHydratingNow(registry) && !lastChange(slot.key)))
  }

  const findInRoute: PayloadSource['find'] = (slot, load) =>
    page.isCleared || lastChange(slot.key) ? undefined : columnIn(ofRoute(), slot, load)

  const find: PayloadSource['find'] = (slot, load) =>
    (startsFromPage(slot) && columnIn(ofPage, slot, load)) || findInRoute(slot, load)

  function release(state: LoadState): void {
    if (!held.delete(state)) return
    wake(state)
    state.refs?.forEach(ref => ref.trigger())
    state.cache.signal?.trigger(state.slot.key)
  }

  addHooks(store, {
    removed(key) {
      if (key === EVERY_KEY) ofPage.clear()
      else for (const { values } of ofRoute().values()) values.delete(encodeKey(key))
    },
    moved(from, to) {
      const rendered = renderedFor.get(from.states![0]!)
      if (rendered) renderedFor.set(to.states![0]!, rendered)
    },
    changed(state, { cause }) {
      if (!held.has(state) || !['setData', 'seed', 'patch', 'writeStart', 'stop'].includes(cause)) return
      // To its readers, the entry has ended in mid-load.
      if (cause === 'stop') change(state, 'assign', { status: 'idle' })
      release(state)
    },
  })

  return {
    find,
    findInRoute,
    held,
    release,
    read(state, field) {
      if (held.has(state)) return field === 'status' ? 'pending' : undefined
      const rendered = renderedFor.get(state)
      const value = state[field]
      if (rendered && !Object.is(value, rendered[field])) {
        if (field === 'data') (rendered.compareData ??= createComparer(rendered.data))(value)
        else noteDifference()
      }
      return value
    },
    seed(state) {
      const { slot, key } = state
      const id = encodeKey(slot.key)
      const column = find(slot, key)
      if (column) change(state, 'payload', column.values.get(id), payloadStamp(column.time))

      const ofId = saved.get(slot.key)
      if (!ofId) return
      const error = savedError(slot, ofId, key)
      const sideError = ofId.sideErrors?.get(key)
      const rendered = columnIn(ofPage, slot, key)
      renderedFor.set(state, {
        data: rendered?.values.get(id),
        error: error ?? sideError,
        status: error ? 'error' : rendered ? 'success' : 'pending',
      })
      if (!startsFromPage(slot)) return

      if (error) change(state, 'failure', { reason: error, error }, payloadStamp(0))
      if (sideError) change(state, 'assign', { error: sideError })
      if (ofId.early?.includes(key) && page.host.isHydrating) {
        held.add(state)
        page.afterHydration(() => release(state))
      }
    },
  }
}

/** A field of the state, for a reader. */
export function readField(state: LoadState, field: keyof Shown): unknown {
  const { payload } = state.cache
  return payload ? payload.read(state, field) : state[field]
}
