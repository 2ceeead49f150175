// What a list store's handle has besides the methods of every handle.
import type { CoreHandle, Store } from '../core/model'
import { guard } from '../core/store'
import { slotOfArgument } from '../loads/data-methods'
import { addViewOptions } from '../loads/views'
import { isAnyPending, viewsOf } from '../writes/methods'
import { writesOf } from '../writes/write'
import { PAGING_MEMBERS } from './list-entry'

export function addListMethods(handle: CoreHandle, store: Store): void {
  addViewOptions(handle, store, PAGING_MEMBERS)
  Object.assign(handle, {
    isSaving(...filters: unknown[]): boolean {
      guard(store)
      const slot = filters.length ? slotOfArgument(store, filters[0]) : undefined
      const inserts = [...writesOf(store.registry)]
        .filter(({ options: { list } }) => list?.store === store && (!slot || list.key === slot.key))
      return isAnyPending(viewsOf(inserts, store.registry))
    },
  })
}
