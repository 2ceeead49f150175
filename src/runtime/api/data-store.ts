import { DEV, fail } from '../core/diagnostics'
import { useFeature } from '../core/features'
import { copyId } from '../core/ids'
import type { Definition } from '../core/model'
import { dataStore, joinMembers } from '../features/data-store'
import type { Loader } from '../features/data-store'
import { dependents } from '../features/dependents'
import type { Kind } from '../features/options'
import type { DataMembers, DataStore, DefinitionOptions, GlobalDefaults, LoadContext, Options } from '../types'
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
    options?: DefinitionOptions,
  ): (options?: Options) => DataStore<Data, Id, T>
}

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'data store' : '', isAutomatic: true, globalDefaults: {} }

type Creator = (context: object, store: object) => unknown

function define(loader: Loader, creator?: Creator, options?: DefinitionOptions, origin?: string): unknown {
  const create: Definition['create'] = (slot, handle) => {
    const own = useFeature(slot.store, dataStore).addLoad(slot, loader)
    return creator ? joinMembers(slot, own, creator({ id: copyId(slot.id), ...own }, handle)) : own
  }
  // Lazy views let entries lead to each other, and leave an id that comes from the data until the data is there.
  const definition = createDefinition({ kind, origin, features: [dataStore, dependents], hasLazyViews: true, create }, creator ?? create, options)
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
export const defineDataStore = /* @__PURE__ */ withGlobalDefaults(define, kind) as unknown as DefineDataStore
