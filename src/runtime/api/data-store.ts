import type { FieldRef } from '../cache/state'
import { CHECKS, DEV, fail } from '../core/diagnostics'
import { copyId, isContainer } from '../core/ids'
import type { CoreHandle, Definition, Kind, Store } from '../core/model'
import { checkDuration } from '../core/options'
import type { OptionSupport } from '../core/options'
import type {
  DataMembers, DataStore, DataStoreFactory, DataStoreOptions, FieldOf, Summary, WithNames,
} from '../data-types'
import { withLimits } from '../lifetime/limits'
import { withBrowserOnly } from '../loads/browser-only'
import { addPeek } from '../loads/data-methods'
import { dataStore, joinMembers, stateOfNewEntry } from '../loads/data-store'
import { withDetailFields } from '../loads/detail-fields'
import { withFreshness } from '../loads/freshness'
import { fillSlot } from '../loads/own-state'
import type { Loader } from '../loads/own-state'
import { membersOf } from '../loads/refs'
import { addViewOptions } from '../loads/views'
import type { GlobalDefaults, LoadContext, LoadOptions } from '../types'
import type { OwnWrites, WriteMethods } from '../write-types'
import { slotOfRead } from '../writes/identity'
import { addWriteMethods } from '../writes/methods'
import { appDefaults, supportsOfDefaults } from './app-defaults'
import { createDefinition, createUseStore, withGlobalDefaults } from './define'

/** A creator's first argument. `id` is `null` or `undefined` for the idle entry. */
interface CreatorContext<Data, Id> extends DataMembers<Data>, OwnWrites<Data, Id> {
  id: Id | null | undefined
}

/** A creator may pass on a member that it was given, but no other of that name. */
type OwnMembers<Data> = object & Partial<DataMembers<Data>>

type OptionsFor<Data, Id, Detail, Key, Names extends keyof DataStoreOptions>
  = WithNames<DataStoreOptions<NoInfer<Summary<Data, Detail>>, NoInfer<Id>, Detail, Key>, Names>

/* eslint-disable @typescript-eslint/no-explicit-any -- a loader that does not type its id takes any, and a creator's
   store has untyped members, so that the entry's type can be inferred */
export interface DefineDataStore extends GlobalDefaults {
  <
    Data,
    Id = any,
    T extends OwnMembers<Summary<Data, Detail>> = object,
    Detail extends FieldOf<Data> = never,
    Key extends FieldOf<Data> = FieldOf<Data>,
    Names extends keyof DataStoreOptions = never,
  >(
    loader: (id: Id, context: LoadContext) => Data | PromiseLike<Data>,
    creator?: (
      context: CreatorContext<Summary<Data, Detail>, Id>,
      store: DataStore<Data, Id, Record<string, any>, Detail>,
    ) => T,
    options?: OptionsFor<Data, Id, Detail, Key, Names>,
  ): DataStoreFactory<Data, Id, T, Detail, 'key' extends Names ? Key : false>
  <
    Data,
    Id = any,
    Detail extends FieldOf<Data> = never,
    Key extends FieldOf<Data> = FieldOf<Data>,
    Names extends keyof DataStoreOptions = never,
  >(
    loader: (id: Id, context: LoadContext) => Data | PromiseLike<Data>,
    options: OptionsFor<Data, Id, Detail, Key, Names>,
  ): DataStoreFactory<Data, Id, object, Detail, 'key' extends Names ? Key : false>
}
/* eslint-enable @typescript-eslint/no-explicit-any */

// Process-wide defaults: two booleans, no entries.
const kind: Kind = { label: DEV ? 'data store' : '', isAutomatic: true, globalDefaults: {} }

export type Creator = (context: object, store: object) => unknown

/** With no creator, the options may take its place. */
export function creatorAndOptions<Options>(first?: Creator | Options, second?: Options): [Creator?, Options?] {
  return isContainer(first) && second === undefined ? [undefined, first as Options] : [first as Creator, second]
}

// A data store's handle has its store under this key. V8's quick collections keep what is in a WeakMap.
const STORE: unique symbol = Symbol()

/** The store behind what a list's `useRows` has returned. */
export function rowStoreOf(handle: unknown, list: Definition): Store {
  const store: Store = Object(handle)[STORE]
  if (CHECKS && !store) fail('not-a-data-store', list, 'defineListStore()')
  return store
}

function extendHandle(handle: CoreHandle, store: Store): void {
  Object.assign(handle, { [STORE]: store })
  for (const addMethods of [addViewOptions, addPeek, addWriteMethods]) addMethods(handle, store)
}

const fill: Definition['fill'] = (store, id, value, stamp) => {
  const slot = slotOfRead(store, id, stamp)
  fillSlot(slot, value, stamp)
  return slot
}

/** The entry's `data` follows its record to a new id, and so tells which id that has now. */
function ownWrites(handle: WriteMethods<unknown, unknown>, data: FieldRef): OwnWrites<unknown, unknown> {
  return {
    mutate: options => handle.mutate(data.state.slot.id, options),
    deleteData: request => handle.deleteData(data.state.slot.id, request),
  }
}

/** The options that data stores and list stores have in common. */
export const LOAD_OPTIONS: OptionSupport[] = [withLimits, withFreshness, withBrowserOnly]

/** A definition's options and their support, with the app's defaults for those that it leaves out. */
export function withAppDefaults(own: LoadOptions | undefined, supports: OptionSupport[]): [object, OptionSupport[]] {
  const options: Record<string, unknown> = { ...own }
  for (const [name, value] of Object.entries(appDefaults)) {
    // `gcTime` takes the place of `autoClearUnused`, and a default may not overrule the definition.
    if (name !== 'gcTime' || own?.autoClearUnused === undefined) options[name] ??= value
  }
  return [options, [...new Set([...supportsOfDefaults, ...supports])]]
}

export function defineDataStoreWith(
  supports: OptionSupport[],
  loader: Loader,
  second?: Creator | DataStoreOptions,
  third?: DataStoreOptions,
  origin?: string,
): unknown {
  const [creator, options] = creatorAndOptions(second, third)
  const create: Definition['create'] = (slot, handle) => {
    const state = stateOfNewEntry(slot)
    const own = membersOf(state)
    if (!creator) return own
    const writes = ownWrites(handle as unknown as WriteMethods<unknown, unknown>, state.refs![0]!)
    return joinMembers(slot, own, creator({ id: copyId(slot.id), ...own, ...writes }, handle))
  }
  create.needsNoContext = !creator
  // Lazy views let entries lead to each other, and leave an id that comes from the data until the data is there.
  const definition = createDefinition(
    { kind, origin, features: [dataStore], hasLazyViews: true, loader, create, fill, extendHandle },
    creator ?? create,
    ...withAppDefaults(options, supports),
  )
  if (CHECKS) {
    if (typeof loader !== 'function') fail('bad-definition', definition, 'loader')
    checkDuration(definition, 'timeout', 1)
    loader.check?.(definition)
  }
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
export const defineDataStore = /* @__PURE__ */ withGlobalDefaults(
  defineDataStoreWith,
  /* @__PURE__ */ LOAD_OPTIONS.concat(withDetailFields),
  kind,
) as DefineDataStore
