// The public types of writes.
import type { LoadContext, LoadError, ReadonlyRecord } from './load-types'

/** The argument of a write's `request`. */
export interface WriteContext<Id> extends LoadContext {
  /** The record's id. For a row that was inserted under a temporary id, it is the real one by now. */
  id: Id
}

/** The argument of the `request` of a write over many ids. */
export interface WriteManyContext<Id> extends LoadContext {
  /** The records' ids, in the order that they were given in. Each is the real one by now. */
  ids: Id[]
}

export interface SaveOptions<Data, Context, Answer> {
  /**
   * Sends the change, and throws if the server refuses it. An answer that is the saved record becomes the data. After a
   * part of it or any other answer, the change stays and the record loads again, unless there is a `merge`.
   */
  request: (context: Context) => Answer | PromiseLike<Answer>
  /**
   * Makes the record from any answer, so that it need not load again. `record` already has this write's change.
   * @example merge: (post, { count }) => ({ ...post, likes: count })
   */
  merge?: (record: ReadonlyRecord<Data>, answer: Answer) => Data
  /** A failure leaves the change on screen and in `writes()`, until `retry` or `discard`. The promise still rejects. */
  keepOnError?: boolean
}

/** A change shows through a function of the old record, or as a whole value. */
type Shows<Data, Value> = {
  /** Returns the data as it will be. It can run several times before the write is sent, so it must edit nothing. */
  optimistic?: (old: ReadonlyRecord<Data>) => Data
  value?: undefined
} | {
  /** The whole record, shown even if the id has no data. It undoes a delete. For many ids, a function of the id. */
  value: Value
  optimistic?: undefined
}

export type MutateOptions<Data, Id, Answer> = SaveOptions<Data, WriteContext<Id>, Answer> & Shows<Data, Data> & {
  /** An answer with another key is this record under a new id, as when a title changes a slug. */
  mayChangeId?: boolean
}

export type MutateManyOptions<Data, Id, Answer>
  = SaveOptions<Data, WriteManyContext<Id>, Answer> & Shows<Data, (id: Id) => Data>

/** A write that is pending, or has failed and is kept. Reactive. */
export interface StoreWrite<Id = unknown> {
  readonly ids: readonly Id[]
  readonly status: 'pending' | 'error'
  readonly error: LoadError | undefined
  /** Sends a kept write again. It resolves when that has ended, and never rejects: read `status`. */
  readonly retry: () => Promise<void>
  /** Takes the change back. A write that is pending is aborted, and rejects. */
  readonly discard: () => void
}

/** What a creator gets to write to its own id, whatever that has become. */
export interface OwnWrites<Data, Id> {
  mutate: <Answer>(options: MutateOptions<Data, Id, Answer>) => Promise<Answer>
  deleteData: (request?: (context: WriteContext<Id>) => unknown) => Promise<void>
}

/** The methods of a data store's handle that write, and those that tell of writes. */
export interface WriteMethods<Data, Id> {
  /**
   * Saves a change. It shows at once, the requests of one id go in order, and a failure undoes this change alone.
   * @example
   * await products.mutate(id, {
   *   optimistic: old => ({ ...old, likes: old.likes + 1 }),
   *   request: ({ id, signal }) => $fetch<Product>(`/api/products/${id}/like`, { method: 'POST', signal }),
   * })
   */
  mutate: <Answer>(id: Id, options: MutateOptions<Data, Id, Answer>) => Promise<Answer>
  /**
   * Saves a change to several records with one request, which may answer with them in any order.
   * @example
   * await mails.mutateMany(ids, {
   *   optimistic: old => ({ ...old, isRead: true }),
   *   request: ({ ids }) => $fetch<Mail[]>('/api/mails/read', { method: 'POST', body: { ids } }),
   * })
   */
  mutateMany: <Answer>(ids: readonly Id[], options: MutateManyOptions<Data, Id, Answer>) => Promise<Answer>
  /**
   * The record is gone: its entry has no data and a 404 `error`, and it leaves every list.
   * With a request it is a write, and a failure brings the record back.
   * @example await products.deleteData(id, ({ id }) => $fetch(`/api/products/${id}`, { method: 'DELETE' }))
   */
  deleteData: (id: Id, request?: (context: WriteContext<Id>) => unknown) => Promise<void>
  /**
   * Deletes several records with one request.
   * @example await mails.deleteMany(ids, ({ ids }) => $fetch('/api/mails', { method: 'DELETE', body: { ids } }))
   */
  deleteMany: (ids: readonly Id[], request: (context: WriteManyContext<Id>) => unknown) => Promise<void>
  /** Whether a write of this id, or of any, is pending. Reactive. */
  isSaving: (id?: Id | null) => boolean
  /**
   * The pending and the kept writes of this id, or of all, oldest first. Reactive.
   * @example const failed = computed(() => messages.writes(props.id).find(write => write.status === 'error'))
   */
  writes: (id?: Id | null) => StoreWrite<Id>[]
  /**
   * A key for `v-for` that stays the same when the record's id changes.
   * @example <TodoRow v-for="id in list.ids" :id="id" :key="todos.keyOf(id)" />
   */
  keyOf: (id: Id) => string | number
}
