import { CHECKS, DEV, fail } from '../core/diagnostics'
import { copyId } from '../core/ids'
import type { CoreHandle, Definition, Kind } from '../core/model'
import type { OptionSupport } from '../core/options'
import { checkDuration } from '../core/options'
import { definitions } from '../core/store'
import type { WithNames } from '../data-types'
import type {
  DataOf, IdOf, ListContext, ListMembers, ListStore, ListStoreOptions, PageContext, PageOf, RestOf,
} from '../list-types'
import { addListMethods, listMembers, openList } from '../lists/list-entry'
import { withMaxPages } from '../lists/max-pages'
import { fromPayload } from '../lists/payload'
import { withSort } from '../lists/sort'
import { withWhere } from '../lists/where'
import type { RowsOf } from '../load-types'
import { dataStore, joinMembers } from '../loads/data-store'
import type { Loader } from '../loads/own-state'
import type { GlobalDefaults, Options } from '../types'
import { creatorAndOptions, LOAD_OPTIONS, rowStoreOf, withAppDefaults } from './data-store'
import type { Creator } from './data-store'
import { createDefinition, createUseStore, withGlobalDefaults } from './define'

/* eslint-disable @typescript-eslint/no-explicit-any -- a loader that does not type its filter takes any */
export interface DefineListStore extends GlobalDefaults {
  <
    Rows extends RowsOf<any, any>,
    Page extends PageOf<Rows, Cursor, Names>,
    Filter = any,
    Cursor = any,
    T extends object & Partial<ListMembers<Rows, RestOf<Page>>> = object,
    Names extends keyof ListStoreOptions = never,
  >(
    useRows: () => Rows,
    loadPage: (filter: Filter, context: PageContext<Cursor>) => Page | PromiseLike<Page>,
    creator?: (
      context: ListContext<Rows, RestOf<Page>, Filter>,
      store: ListStore<ListMembers<Rows, RestOf<Page>> & Record<string, any>, Filter>,
    ) => T,
    options?: WithNames<ListStoreOptions<DataOf<Rows>, NoInfer<Filter>, IdOf<Rows>>, Names>,
  ): (options?: Options) => ListStore<T & ListMembers<Rows, RestOf<Page>>, Filter>
  <
    Rows extends RowsOf<any, any>,
    Page extends PageOf<Rows, Cursor, Names>,
    Filter = any,
    Cursor = any,
    Names extends keyof ListStoreOptions = never,
  >(
    useRows: () => Rows,
    loadPage: (filter: Filter, context: PageContext<Cursor>) => Page | PromiseLike<Page>,
    options: WithNames<ListStoreOptions<DataOf<Rows>, NoInfer<Filter>, IdOf<Rows>>, Names>,
  ): (options?: Options) => ListStore<ListMembers<Rows, RestOf<Page>>, Filter>
}
/* eslint-enable @typescript-eslint/no-explicit-any */

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'list store' : '', isAutomatic: true, globalDefaults: {} }

export function defineListStoreWith(
  supports: OptionSupport[],
  useRows: () => unknown,
  loader: Loader,
  third?: Creator | ListStoreOptions,
  fourth?: ListStoreOptions,
  origin?: string,
): unknown {
  const [creator, options] = creatorAndOptions(third, fourth)
  const create: Definition['create'] = (slot, handle) => {
    // In the creator, so that the list counts as a user of its row store.
    const rows = useRows() as CoreHandle
    const own = listMembers(openList(slot, rowStoreOf(rows, slot.store.definition)), rows)
    return creator ? joinMembers(slot, own, creator({ id: copyId(slot.id), ...own }, handle)) : own
  }
  const definition = createDefinition(
    {
      kind,
      origin,
      features: [dataStore],
      hasLazyViews: true,
      loader,
      useRows,
      listOptions: [],
      fromPayload,
      create,
      extendHandle: addListMethods,
    },
    creator ?? create,
    ...withAppDefaults(options, supports),
  )
  if (CHECKS) {
    // What any other function returns is checked at the first use.
    const mayBeDataStore = definitions.has(useRows) ? definitions.get(useRows)!.fill : typeof useRows === 'function'
    if (!mayBeDataStore) fail('not-a-data-store', definition, 'defineListStore()')
    if (typeof loader !== 'function') fail('bad-definition', definition, 'page loader')
    checkDuration(definition, 'timeout', 1)
  }
  return createUseStore(definition)
}

/**
 * Defines a store of paged lists, one for each filter. A list holds ids. Its rows live once, in a data store, so an
 * edit shows in every list and on the detail page. If the row store's file imports the list too, as to invalidate it,
 * pass `() => useProductStore()`.
 * @example
 * export const useProductList = defineListStore(
 *   useProductStore,
 *   (filter: Filter, { cursor, signal }) =>
 *     useRequestFetch()<Page>('/api/products', { query: { ...filter, cursor }, signal }),
 * )
 * const list = useProductList().get(() => filter.value, { keepPrevious: true })
 */
export const defineListStore = /* @__PURE__ */ withGlobalDefaults(
  defineListStoreWith,
  /* @__PURE__ */ LOAD_OPTIONS.concat(withWhere, withSort, withMaxPages),
  kind,
) as DefineListStore
