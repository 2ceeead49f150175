// The public types that loads, writes and lists share.
/* eslint-disable @typescript-eslint/no-explicit-any -- `any` matches the entry of every data store */

/** A loader's last argument. */
export interface LoadContext {
  /** Aborts when the answer is no longer wanted. */
  signal: AbortSignal
  /**
   * Puts a record that came with this answer in its own data store. It counts as old as this request, so it undoes
   * nothing newer. It does nothing once the request is aborted.
   * @example fill(useAuthorStore, post.author.id, post.author)
   */
  fill: <Data, Id>(
    useStore: () => { forEach: (visit: (entry: any, id: Id) => void) => void, peek: (id: never) => Data | undefined },
    id: NoInfer<Id>,
    value: NoInfer<Data>,
  ) => void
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
