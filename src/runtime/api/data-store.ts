import { DEV, fail } from '../core/diagnostics'
import { copyId } from '../core/ids'
import type { Definition } from '../core/model'
import type { Kind, OptionSupport } from '../core/options'
import { addDataMethods } from '../data/data-handle'
import { dataStore, joinMembers, stateOfNewEntry } from '../data/data-store'
import { withFreshness } from '../data/freshness'
import { fillSlot } from '../data/own-state'
import type { Loader } from '../data/own-state'
import { membersOf } from '../data/refs'
import { withTimeout } from '../data/timeout'
import { withLimits } from '../lifetime/limits'
import type { DataMembers, DataStore, DataStoreFactory, DataStoreOptions, GlobalDefaults, LoadContext } from '../types'
import { createDefinition, createUseStore, withGlobalDefaults } from './define'

/** A creator's first argument. `id` is `null` or `undefined` for the idle entry. */
interface CreatorContext<Data, Id> extends DataMembers<Data> {
  id: Id | null | undefined
}

/** Its own members are untyped, so that the entry's type can be inferred. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type OwnDataStore<Data, Id> = DataStore<Data, Id, Record<string, any>>

export interface DefineDataStore extends GlobalDefaults {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a loader that does not type its id takes any
  <Data, Id = any, T extends object = object>(
    loader: (id: Id, context: LoadContext) => Data | PromiseLike<Data>,
    creator?: (context: CreatorContext<Data, Id>, store: OwnDataStore<Data, Id>) => T,
    options?: DataStoreOptions,
  ): DataStoreFactory<Data, Id, T>
}

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'data store' : '', isAutomatic: true, globalDefaults: {} }

type Creator = (context: object, store: object) => unknown

export const ALL_DATA_OPTIONS: OptionSupport[] = [withLimits, withFreshness, withTimeout]

export function defineDataStoreWith(
  supports: OptionSupport[],
  loader: Loader,
  creator?: Creator,
  options?: DataStoreOptions,
  origin?: string,
): unknown {
  const create: Definition['create'] = (slot, handle) => {
    const own = membersOf(stateOfNewEntry(slot))
    return creator ? joinMembers(slot, own, creator({ id: copyId(slot.id), ...own }, handle)) : own
  }
  create.needsNoContext = !creator
  // Lazy views let entries lead to each other, and leave an id that comes from the data until the data is there.
  const definition = createDefinition(
    {
      kind,
      origin,
      features: [dataStore],
      hasLazyViews: true,
      loader,
      create,
      fill: fillSlot,
      extendHandle: addDataMethods,
    },
    creator ?? create,
    options,
    supports,
  )
  if (typeof loader !== 'function') fail('bad-definition', definition, 'loader')
  loader.check?.(definition)
  return createUseStore(definition)
}

/**
 * Defines a store that loads data for each id. An entry has `data`, `status`, `error` and `refresh`, and whatever the
 * creator returns. `get` in setup makes the server wait; `await load` makes a navigation wait too, and rejects.
 * @example
 * export const useAccountStore = defineDataStore(
 *   (id: string, { signal }) => useRequestFetch()<Account>(`/api/accounts/${id}`, { signal }),
 *   ({ data }) => ({ handle: computed(() => `@${data.value?.name}`) }),
 * )
 * const account = useAccountStore().get(() => props.id)
 */
export const defineDataStore
  = /* @__PURE__ */ withGlobalDefaults(defineDataStoreWith, ALL_DATA_OPTIONS, kind) as DefineDataStore
