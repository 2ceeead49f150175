/* eslint-disable @typescript-eslint/no-explicit-any -- `any` matches every row store in a constraint */
import type { ComputedRef, MaybeRefOrGetter, Reactive, Ref } from 'vue'
import type { FieldOf, ReplacedMethod, Summary, ViewMethods } from './data-types'
import type { RowsOf } from './load-types'
import type { CacheStore, EntryData, EntryRefs, LoadContext, LoadOptions } from './types'
import type { SaveOptions, WriteContext } from './write-types'

export interface ListStoreOptions<Data = any, Filter = any, Id = any> extends LoadOptions {
  /**
   * The field that holds a row's id, or a function that gives the id. Default: the row store's `key`.
   * @example key: (mail, { account }) => ({ account, id: mail.id })
   */
  key?: FieldOf<Data> | ((record: NonNullable<Data>, filter: Filter) => Id)
  /**
   * Whether a record belongs in the list of a filter. A row joins or leaves when an edit changes the answer.
   * @example where: (task, column) => task.column === column
   */
  where?: (record: Data, filter: Filter) => unknown
  /**
   * The order of the rows, as the API has it. An edit then moves a row to its place.
   * @example sort: (a, b) => a.place - b.place
   */
  sort?: (a: Data, b: Data, filter: Filter) => number
  /** The most pages that a list keeps. A page that is added drops one at the other end. */
  maxPages?: number
}

/** The last argument of a list's loader. */
export interface PageContext<Cursor = any> extends LoadContext {
  /** `undefined` for the first page, and then the `next` or the `prev` of the page beside it. */
  cursor: Cursor | undefined
  /** `'previous'` if the cursor is a `prev`. */
  direction: 'next' | 'previous'
}

type EntryOf<Rows> = Rows extends { forEach: (visit: (entry: infer Entry, id: any) => void) => void } ? Entry : never
export type IdOf<Rows> = Rows extends RowsOf<infer Id, any> ? Id : never
export type DataOf<Rows> = Rows extends RowsOf<any, infer Data> ? Data : never

/** A record needs the field `id`, unless its store or the list has the option `key`. `Names` are the list's options. */
type WithId<Rows, Names> = Rows extends RowsOf<any, any, false>
  ? 'key' extends Names ? unknown : 'id' extends keyof NonNullable<DataOf<Rows>> ? unknown : { id: unknown }
  : unknown

/** What a list's loader may answer: records or ids, alone or with the next cursor and anything else. */
export type PageOf<Rows, Cursor, Names, Item = (DataOf<Rows> & WithId<Rows, Names>) | IdOf<Rows>>
  = readonly Item[] | { items: readonly Item[], next?: Cursor | null }

export type RestOf<Page> = Page extends readonly unknown[] ? Record<never, never> : Omit<Page, 'items' | 'next'>

/**
 * With a `request`, which creates the record and answers with it, the row has a temporary id until then. A failure
 * takes it out.
 */
export interface InsertOptions<Data, Id, Answer = unknown>
  extends Partial<SaveOptions<Data, WriteContext<Id>, Answer>> {
  /** Default: `'start'`. */
  at?: 'start' | 'end'
}

/** A record that may lack the field that holds its id. If a function gives the id, that may be any field. */
type Unsaved<Rows> = Summary<DataOf<Rows>, Rows extends RowsOf<any, any, infer Key extends string> ? Key : 'id'>

export interface ListMembers<Rows, Rest> extends Omit<EntryData<Rest>, 'data'> {
  /** The rows' ids, each once. Reading it makes no row's entry. */
  ids: ComputedRef<IdOf<Rows>[]>
  /** The rows' entries. */
  items: ComputedRef<EntryOf<Rows>[]>
  /** What the last page had besides `items` and `next`, such as a total. */
  data: ComputedRef<Rest | undefined>
  hasMore: ComputedRef<boolean>
  isLoadingMore: Readonly<Ref<boolean>>
  /**
   * Loads the next page or, after a failed first page or reload, does that again. Calls that overlap share one request.
   * It never rejects: a failure sets `error`.
   */
  loadMore: () => Promise<void>
  /** The `total` of the last page, with the rows that writes and pushes have added or taken out since. */
  total: ComputedRef<number | undefined>
  /** Whether the first page has a `prev`. */
  hasPrevious: ComputedRef<boolean>
  isLoadingPrevious: Readonly<Ref<boolean>>
  /** Loads the page before the first, as `loadMore` does the next. */
  loadPrevious: () => Promise<void>
  /**
   * Puts a row in at once, and resolves with its record.
   * @example await list.insert(todo, { request: () => $fetch<Todo>('/api/todos', { method: 'POST', body: todo }) })
   */
  insert: {
    <Answer>(record: DataOf<Rows>, options?: InsertOptions<DataOf<Rows>, IdOf<Rows>, Answer>): Promise<DataOf<Rows>>
    <Answer>(
      record: Unsaved<Rows>,
      options: InsertOptions<DataOf<Rows>, IdOf<Rows>, Answer> & { request: object },
    ): Promise<DataOf<Rows>>
  }
}

/** The first argument of a list's creator. `id` is the filter. */
export interface ListContext<Rows, Rest, Filter> extends ListMembers<Rows, Rest> {
  id: Filter | null | undefined
}

/** The handle of a list store whose entries have the members `T`. */
export interface ListStore<T, Filter = any> extends
  Omit<CacheStore<T, Filter | null | undefined>, ReplacedMethod>,
  Pick<CacheStore<T, Filter>, 'ids' | 'forEach'>,
  ViewMethods<Reactive<T>, EntryRefs<T>, Filter> {
  /** Whether an `insert` with a request is pending, in this list or in any. Reactive. */
  isSaving: (filter?: MaybeRefOrGetter<Filter | null | undefined>) => boolean
}
