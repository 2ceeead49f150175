/* eslint-disable @typescript-eslint/no-explicit-any -- `any` is the default id and entry of vue-cache-store 1's types */
import type { MaybeRefOrGetter, Reactive, Ref, UnwrapRef } from 'vue'
import type { AnyFunction } from './core/refs'
import type { LoadError } from './load-types'

export type { LoadContext, LoadError } from './load-types'

/** How a handle takes part in its store's use count. */
export interface Options {
  /** `useX()` counts as a use until its scope ends. Default: `true`, but `false` for a record store. */
  autoMountAndUnMount?: boolean
  /** Clear the store when the use count reaches zero. Default: `true`, but `false` for a record store. */
  autoClearUnused?: boolean
}

/** The options of every define function. */
export interface DefinitionOptions extends Options {
  /** The store's key in the payload, in messages and in DevTools. The Nuxt module names top-level definitions. */
  name?: string
  /** `false` keeps this store's ids and state out of the page. Default: `true`. */
  hydrate?: boolean
  /** An entry that nobody uses ends between one and two `gcTime` (ms) later. Replaces `autoClearUnused`. */
  gcTime?: number
  /** Past this many entries, the least recently used idle ones end. */
  max?: number
}

/** The options of a data store and of a list store. */
export interface LoadOptions extends DefinitionOptions {
  /** `false` loads only in the browser, after hydration. The server renders `pending`. Default: `true`. */
  server?: boolean
  /**
   * A load or a write that takes longer (ms) is aborted, and fails with the status 504.
   * Default: 60 seconds for a load, and none for a write.
   */
  timeout?: number
  /**
   * Data that is older (ms) loads again when it gets a new user and, if it is shown, when the visitor returns to the
   * page or comes back online. Default: never.
   */
  staleTime?: number
  /** Loads what is shown again this often (ms), while the tab is visible. */
  refetchInterval?: number
  /**
   * A reload keeps the objects that did not change, so nothing renders for them.
   * Default: on with `staleTime` or `refetchInterval`, and for the rows that a list brings.
   */
  structuralSharing?: boolean
}

/** What `useX()` returns. Its methods work when destructured. */
export interface Handle<Entry, Refs, Id> {
  /**
   * The entry, created on first use. Given a getter or a ref, a view that follows the current entry.
   * @example const person = usePersonStore().get(() => props.id)
   */
  get: (id: MaybeRefOrGetter<Id>) => Entry
  /**
   * The entry's reactive members as refs, for destructuring.
   * @example const { fullName } = usePersonStore().getRefs(() => props.id)
   */
  getRefs: (id: MaybeRefOrGetter<Id>) => Refs
  /**
   * The entry, or `undefined` while its record is missing.
   * @example const person = computed(() => people.find(props.id))
   */
  find: (id: Id) => Entry | undefined
  /**
   * `get`, once the entry's data has arrived. Rejects when that fails; call it again to retry.
   * @example const thread = await useThreadStore().load(() => props.id)
   */
  load: (id: MaybeRefOrGetter<Id>) => Promise<Entry>
  /** Whether the id is cached now. Reactive; creates nothing. */
  has: (id: Id) => boolean
  /** The ids cached now, oldest first. Reactive; creates nothing. */
  ids: () => Id[]
  /** Visits each cached entry. */
  forEach: (visit: (entry: Entry, id: Id) => void) => void
  /** Ends one entry. Returns whether the store held it. */
  remove: (id: Id) => boolean
  /** Ends every entry. */
  clear: () => void
  /**
   * Marks the data of one id, or of all, as out of date. What is shown loads again now and keeps its data meanwhile,
   * and any other id loads at its next read. It resolves when those reloads are done, and never rejects for them.
   * @example await useIssueStore().invalidate(7)
   */
  invalidate: (id?: Id) => Promise<void>
  /** Adds one to the use count. */
  mount: () => void
  /** Takes one from the use count, and clears the store at zero if `autoClearUnused` is on. */
  unMount: () => void
  /** How many users the store has. */
  getUseCount: () => number
  /** The options in force for this handle. */
  options: () => Required<Options>
}

/** The members of `T` that are refs or may be reactive objects, each as a ref. */
export type EntryRefs<T> = 0 extends 1 & T ? Record<string, Ref<any>> : {
  [K in keyof T as MemberRef<T[K]> extends never ? never : K]: MemberRef<T[K]>
}

type MemberRef<M> = 0 extends 1 & M
  ? Ref<any>
  : M extends Ref
    ? M
    : M extends AnyFunction
      ? never
      : M extends object
        ? Ref<UnwrapRef<M>>
        : never

/** The handle of a store whose creator returns `T`. */
export type CacheStore<T = any, Id = any> = Handle<0 extends 1 & T ? any : Reactive<T>, EntryRefs<T>, Id>

/** The `useX` function of a store whose creator returns `T`. */
export type CacheStoreFactory<T = any, Id = any> = (options?: Options) => CacheStore<T, Id>

/** The handle of any store. */
export type GenericCacheStore = Handle<any, any, any>

/** The `useX` function of any store. */
export type GenericCacheStoreFactory = (options?: Options) => GenericCacheStore

/** A creator's second argument. Its entries are untyped, so that the entry's own type can be inferred. */
export type OwnStore<Id> = Handle<any, any, Id>

/** Process-wide defaults for one kind of store. */
export interface GlobalDefaults {
  /** Sets defaults for every store of this kind. Call it at start-up, not during a request. */
  setGlobalDefaultOptions: (options: Options) => void
  getGlobalDefaultOptions: () => Required<Options>
  resetGlobalDefaultOptions: () => void
}

/** What the hook `cache-store:error` gets. */
export interface CacheStoreError {
  /** The error as an entry would show it. */
  error: LoadError
  /** What the request threw. On a server it can hold what a page must not show. */
  reason: unknown
  type: 'load' | 'write'
  /** The store's name. In production the build's own names are hashes, so give the store a `name`. */
  store: string | undefined
  id: unknown
  /** For a write over many ids: all of them. `id` is the first. */
  ids?: readonly unknown[]
}

export type LoadStatus = 'idle' | 'pending' | 'success' | 'error'

export interface EntryData<T> {
  /** The result, in a shallow ref. A refresh keeps it until the next one arrives. */
  data: Ref<T | undefined>
  /** `'idle'` for the ids `null` and `undefined` of a data store, and once the entry has ended in mid-load. */
  status: Ref<LoadStatus>
  error: Ref<LoadError | undefined>
  /** Loads again, and aborts a load under way. It never rejects: read `error`. */
  refresh: () => Promise<void>
}

export interface ViewOptions {
  /** While the new id's data is on its way, show the last id's, with the new `status`. */
  keepPrevious?: boolean
  /** With `detailFields`: load the record if its details are missing or out of date. `load` does so by itself. */
  details?: boolean
}
