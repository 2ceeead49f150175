/* eslint-disable @typescript-eslint/no-explicit-any -- `any` matches every row store in a constraint */
import type { ComputedRef, MaybeRefOrGetter, Reactive, Ref } from 'vue'
import type {
  CacheStore,
  DataStoreOptions,
  EntryData,
  EntryRefs,
  LoadContext,
  ViewMethods,
  WriteContext,
} from './types'

export interface ListStoreOptions extends DataStoreOptions {
  /** The field of a record that holds its id. Default: `'id'`. */
  key?: string
}

/** The last argument of a list's loader. */
export interface PageContext<Cursor = any> extends LoadContext {
  /** `undefined` for the first page, and then the `next` of the page before. */
  cursor: Cursor | undefined
}

/** What tells the entry, the id and the data of a row store's handle. */
export interface RowsOf<Entry, Id, Data> {
  forEach: (visit: (entry: Entry, id: Id) => void) => void
  peek: (id: never) => Data | undefined
}

type EntryOf<Rows> = Rows extends RowsOf<infer Entry, any, any> ? Entry : never
type IdOf<Rows> = Rows extends RowsOf<any, infer Id, any> ? Id : never
type DataOf<Rows> = Rows extends RowsOf<any, any, infer Data> ? Data : never

/** What a list's loader may answer: records or ids, alone or with the next cursor and anything else. */
export type PageOf<Rows, Cursor = unknown, Item = DataOf<Rows> | IdOf<Rows>>
  = readonly Item[] | { items: readonly Item[], next?: Cursor | null }

export type RestOf<Page> = Page extends readonly unknown[] ? Record<never, never> : Omit<Page, 'items' | 'next'>

export interface InsertOptions<Data, Id> {
  /** Default: `'start'`. */
  at?: 'start' | 'end'
  /** Creates the record, and answers with it. Until then the row has a temporary id. A failure takes it out. */
  request?: (context: WriteContext<Id>) => Data | undefined | PromiseLike<Data | undefined> | PromiseLike<void>
}

/** A record that may lack its `id`. */
type Unsaved<Data> = Data extends { id: infer Id } ? Omit<Data, 'id'> & { id?: Id } : Data

export interface ListMembers<Rows, Rest> extends Omit<EntryData<Rest>, 'data'> {
  /** The rows' ids, each once. Reading it makes no row's entry. */
  ids: ComputedRef<IdOf<Rows>[]>
  /** The rows' entries. */
  items: ComputedRef<EntryOf<Rows>[]>
  /** What the last page had besides `items` and `next`, such as a total. */
  data: ComputedRef<Rest | undefined>
  hasMore: ComputedRef<boolean>
  isLoadingMore: Readonly<Ref<boolean>>
  /** Loads the next page. Calls that overlap share one request. It never rejects: a failure sets `error`. */
  loadMore: () => Promise<void>
  /**
   * Puts a row in at once, and resolves with its record.
   * @example await list.insert(todo, { request: () => $fetch<Todo>('/api/todos', { method: 'POST', body: todo }) })
   */
  insert: {
    (record: DataOf<Rows>, options?: InsertOptions<DataOf<Rows>, IdOf<Rows>>): Promise<DataOf<Rows>>
    (
      record: Unsaved<DataOf<Rows>>,
      options: InsertOptions<DataOf<Rows>, IdOf<Rows>> & { request: object },
    ): Promise<DataOf<Rows>>
  }
}

/** The first argument of a list's creator. `id` is the filter. */
export interface ListContext<Rows, Rest, Filter> extends ListMembers<Rows, Rest> {
  id: Filter | null | undefined
}

/** The handle of a list store whose entries have the members `T`. */
export interface ListStore<T, Filter = any> extends
  Omit<CacheStore<T, Filter | null | undefined>, 'get' | 'getRefs' | 'load' | 'ids' | 'forEach'>,
  Pick<CacheStore<T, Filter>, 'ids' | 'forEach'>,
  ViewMethods<Reactive<T>, EntryRefs<T>, Filter> {
  /** Whether an `insert` with a request is pending, in this list or in any. Reactive. */
  isSaving: (filter?: MaybeRefOrGetter<Filter | null | undefined>) => boolean
}
