import { fail } from '../core/diagnostics'
import type { Definition, Registry, Store } from '../core/model'
import { definitions, storeOf } from '../core/store'
import { untracked } from '../core/vue-internals'
import type { DataRequest } from './request'
import type { Stamp } from './state'

declare module '../core/model' {
  interface Definition {
    /** A data store has it: puts in a record that another request has brought. */
    fill?: (store: Store, id: unknown, value: unknown, stamp: Stamp) => void
  }
}

/** The store behind a data store's `useX` function. `user` is the definition whose code has named it. */
export function dataStoreOf(registry: Registry, useStore: unknown, user: Definition | undefined, role: string): Store {
  const definition = definitions.get(useStore as object)
  return definition?.fill ? storeOf(registry, definition) : fail('not-a-data-store', user, role)
}

/** The `fill` of a loader's context. */
export function fill(request: DataRequest, useStore: unknown, id: unknown, value: unknown): void {
  const source = request.state?.slot.store
  if (request.isAborted || (source && source.clearedAt > request.stamp.order)) return
  const store = dataStoreOf(request.registry, useStore, source?.definition, 'fill()')
  untracked(() => store.definition.fill!(store, id, value, request.stamp))
}
