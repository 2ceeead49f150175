// The public types that loads, writes and lists share.

/**
 * A record whose fields cannot be assigned. It can be passed wherever the record's own type is asked for, so arrays and
 * classes with private members stay as they are.
 */
export type ReadonlyRecord<Data> = Data extends readonly unknown[]
  ? Data
  : Data extends object ? Readonly<Data> extends Data ? Readonly<Data> : Data : Data

/** What tells the id and the record of a data store's handle. `Key` is its option `key`, or `false` if it has none. */
export interface RowsOf<Id, Data, Key = unknown> {
  peek: (id: never) => unknown
  /** Only a type. */
  readonly _rows?: { id: Id, record: Data, key: Key }
}

/** A loader's last argument. */
export interface LoadContext {
  /** Aborts when the answer is no longer wanted. */
  signal: AbortSignal
  /**
   * Puts a record that came with this answer in its own data store. It counts as old as this request, so it undoes
   * nothing newer. It does nothing once the request is aborted.
   * @example fill(useAuthorStore, post.author.id, post.author)
   */
  fill: <Data, Id>(useStore: () => RowsOf<Id, Data>, id: NoInfer<Id>, value: NoInfer<Data>) => void
}

/** The failure of a load. In Nuxt it has the fields of `useFetch`'s error. */
export interface LoadError<Data = unknown> extends Error {
  statusCode?: number
  statusMessage?: string
  status?: number
  statusText?: string
  /** The body of the failed response, or the `data` of `createError`. */
  data?: Data
}
