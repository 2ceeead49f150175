// The public types of data stores.
/* eslint-disable @typescript-eslint/no-explicit-any -- a store whose loader does not type its id takes any */
import type { MaybeRefOrGetter, Ref, ShallowRef } from 'vue'
import type { ReadonlyRecord, RowsOf } from './load-types'
import type { CacheStore, EntryData, EntryRefs, LoadOptions, Options, ViewOptions } from './types'
import type { WriteMethods } from './write-types'

/** The name of one of the record's fields. Any name will do while TypeScript has not inferred the record yet. */
export type FieldOf<Data> = unknown extends Data ? string : keyof NonNullable<Data> & string

/** A record that may lack these fields. */
export type Summary<Data, Detail> = [Detail] extends [never]
  ? Data
  : Data extends object ? Omit<Data, Detail & keyof Data> & Partial<Pick<Data, Detail & keyof Data>> : Data

export interface DataStoreOptions<Data = any, Id = any, Detail = string, Key = FieldOf<Data>> extends LoadOptions {
  /**
   * The field that holds a record's id, or a function that gives the id. Default: `'id'`.
   * @example key: ({ account, id }) => ({ account, id })
   */
  key?: Key | ((record: NonNullable<Data>) => Id)
  /**
   * The fields that lists leave out. Rows never set them, and `load(id)` fetches the record if they are missing.
   * @example detailFields: ['body']
   */
  detailFields?: readonly Detail[]
}

/**
 * Lets TypeScript infer the names of the options that a definition has. A function has a `name`, so without `call` a
 * creator with a wrong type would pass as options.
 */
export type WithNames<Given, Names extends keyof Given> = Given & { [Name in Names]?: unknown } & { call?: never }

/** A data entry's own members. Its data is shallow, so nothing in it is unwrapped. */
export interface DataMembers<Data> extends Omit<EntryData<Data>, 'data'> {
  data: ShallowRef<ReadonlyRecord<Data> | undefined, Data | undefined>
}

/* eslint-disable @typescript-eslint/unified-signatures -- `ids.map(store.get)` needs a signature with no options */
/** The methods of a data store or a list store that take options for a view. */
export interface ViewMethods<Entry, Refs, Id, Loaded = Exclude<Entry['data' & keyof Entry], undefined>> {
  /**
   * The entry, created on first use. Given a getter or a ref, a view that follows the current entry.
   * @example const product = useProductStore().get(() => props.id, { keepPrevious: true })
   */
  get: {
    (id: MaybeRefOrGetter<Id | null | undefined>, options: ViewOptions): Entry
    (id: MaybeRefOrGetter<Id | null | undefined>): Entry
  }
  /** The entry's reactive members as refs, for destructuring. */
  getRefs: {
    (id: MaybeRefOrGetter<Id | null | undefined>, options: ViewOptions): Refs
    (id: MaybeRefOrGetter<Id | null | undefined>): Refs
  }
  /**
   * `get`, once the entry's data has arrived. Rejects when that fails; call it again to retry.
   * A view can move on to an id that is still loading, so only for a plain id is `data` known to be there.
   * @example const { data } = await useProductStore().load(7)
   */
  load: {
    (id: Readonly<Ref<Id | null | undefined>> | (() => Id | null | undefined), options?: ViewOptions): Promise<Entry>
    (id: NonNullable<Id>): Promise<Entry & { data: Loaded }>
    (id: MaybeRefOrGetter<Id | null | undefined>): Promise<Entry>
  }
}

/* eslint-enable @typescript-eslint/unified-signatures */

type ValueOrPatch<Data> = Data | ((old: ReadonlyRecord<Data> | undefined) => Data | undefined)

export type ReplacedMethod = 'get' | 'getRefs' | 'load' | 'ids' | 'forEach'

/** An entry of a data store that loads `Data`, and whose creator returns `T`. */
export type DataEntry<Data, T = object> = ReturnType<CacheStore<T & DataMembers<Data>>['get']>

/** The handle of a data store that loads `Data`, and whose creator returns `T`. `Detail` names its `detailFields`. */
export interface DataStore<Data, Id = any, T = object, Detail = never, Key = unknown> extends
  Omit<CacheStore<T & DataMembers<Summary<Data, Detail>>, Id | null | undefined>, ReplacedMethod>,
  Pick<CacheStore<T & DataMembers<Summary<Data, Detail>>, Id>, 'ids' | 'forEach'>,
  WriteMethods<Summary<Data, Detail>, Id>,
  RowsOf<Id, Summary<Data, Detail>, Key>,
  ViewMethods<
    DataEntry<Summary<Data, Detail>, T>,
    EntryRefs<T & DataMembers<Summary<Data, Detail>>>,
    Id,
    Exclude<ReadonlyRecord<Data>, undefined>
  > {
  /**
   * Puts data in, with no request and no creator. A value is whole and fresh, and beats a load under way.
   * An updater is a patch: data that was out of date still loads again. Returning `undefined` changes nothing.
   * @example useIssueStore().setData(7, issue => issue && { ...issue, title })
   */
  setData: (id: Id | null | undefined, value: ValueOrPatch<Summary<Data, Detail>>) => void
  /**
   * The data, or `undefined`. Reactive. It makes no entry and no request, and does not count as showing.
   * @example const title = computed(() => useIssueStore().peek(props.id)?.title)
   */
  peek: (id: Id | null | undefined) => ReadonlyRecord<Summary<Data, Detail>> | undefined
}

/** The `useX` function of a data store. Annotate one of two stores that refer to each other with it. */
export type DataStoreFactory<Data, Id = any, T = object, Detail = never, Key = unknown>
  = (options?: Options) => DataStore<Data, Id, T, Detail, Key>
