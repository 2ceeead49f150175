import { fail } from '../core/diagnostics'
import type { Slot } from '../core/model'
import { slotFor } from '../core/slot'
import { definitions, storeOf } from '../core/store'
import { untracked } from '../core/vue-internals'
import type { DataRequest } from './request'
import type { Stamp } from './state'

declare module '../core/model' {
  interface Definition {
    /** A data store has it: puts in a record that another request has brought. */
    fill?: (slot: Slot, value: unknown, stamp: Stamp) => void
  }
}

/** The `fill` of a loader's context. */
export function fill(request: DataRequest, useStore: unknown, id: unknown, value: unknown): void {
  const source = request.state?.slot.store
  if (request.isAborted || (source && source.clearedAt > request.stamp.order)) return
  const definition = definitions.get(useStore as object)
  if (!definition?.fill) fail('not-a-data-store', source?.definition, 'fill()')
  untracked(() => definition.fill!(slotFor(storeOf(request.registry, definition), id), value, request.stamp))
}
