import type { App, EffectScope, Ref, ShallowRef } from 'vue'
import type { DefinitionOptions, GenericCacheStore, Options } from './types'

/** What a define function knows. It holds no entries, so it is safe at module level. */
export interface Definition extends DefinitionOptions {
  /** The name that the build gave this call site. Only top-level definitions have one. */
  origin?: string
  kind: Kind
  /** Makes the entry's members. Runs in the entry's scope. */
  create: (slot: Slot, handle: GenericCacheStore) => unknown
  /** Record stores: whether the slot's record is there now. Reactive. */
  exists?: (slot: Slot) => boolean
  /** Record stores: throws for a missing record. */
  missing?: (id: unknown) => never
  /** Families: a hydrated id that was never read has left the store. */
  park?: (slot: Slot) => void
  /** Families, in development: updates a live entry in place. Returns whether it could. */
  hotUpdate?: (slot: Slot, handle: GenericCacheStore) => boolean
}

/** The defaults that one define function shares among its definitions. */
export interface Kind {
  builtIn: boolean
  global: Options
}

/** All the stores of one app. On the server an app is one request. */
export interface Registry {
  stores: Map<Definition, Store>
  app?: App
  /** The module's or the plugin's options. */
  options?: Options
  /** A scope that never ends, so that a use in it does not count. */
  endless?: EffectScope
  server?: Server
  page?: Page
}

/** What a registry does differently on a server. */
export interface Server {
  /** Throws unless the calling code belongs to this registry's request. */
  guard: (definition?: Definition) => void
  /** Runs `fn` in the framework's context for this request. */
  run: <T>(fn: () => T) => T
  /** Turns the failure of a load into an error that the page may show. */
  publicError?: (error: unknown) => Error
  ended?: boolean
}

/** What the server left in the page, for a registry in the browser. */
export interface Page {
  host: { payload: Payload, isHydrating?: boolean }
  /** The data of the prerendered page that the browser is going to. */
  prerendered: Record<string, unknown>
  /** The stores of the payload that no definition has asked for yet. */
  unclaimed: Map<string | undefined, { saved?: Map<number, Saved> }>
  /** Adds the hydrated ids to a new store. */
  revive: (store: Store) => void
  /** Deletes what one entry owns in the payload. */
  forget: (saved: Saved) => void
}

/** The parts of the framework's payload that entries use. */
export interface Payload {
  cacheStores?: unknown
  data: Record<string, unknown>
  pinia?: Record<string, unknown>
}

/** The entries of one definition in one registry. */
export interface Store {
  registry: Registry
  definition: Definition
  slots: Map<unknown, Slot>
  /** Triggered when the set of ids changes. */
  changed: ShallowRef<undefined>
  uses: number
  /** One handle for each combination of options. */
  handles: GenericCacheStore[]
  limits?: Limits
  /** On the server: the slots that existed at the first `has`, `ids` or `forEach`. */
  firstSeen?: Set<Slot>
}

/** Keeps a store within its `gcTime` and `max`. */
export interface Limits {
  /** Notes a use, and lets the running effect keep the entry. */
  touch: (slot: Slot) => void
  /** Starts the sweeps that the store's size now calls for. */
  plan: () => void
}

/** One id's place in a store. A hydrated id has a slot before it has an entry. */
export interface Slot {
  store: Store
  id: unknown
  key: unknown
  /** Triggered when the entry ends. */
  ended: ShallowRef<undefined>
  entry?: object
  scope?: EffectScope
  refs?: object
  saved?: Saved
  /** A hydrated id that `has` and `ids` leave out. It keeps what was saved for it. */
  hidden?: boolean
  /** Record stores: the current record, boxed so that `triggerRef` on the source counts as a change. */
  record?: Readonly<Ref<[object] | undefined>>
  loads?: Load[]
  /** Resolves when all of the entry's data is there. */
  wait?: () => Promise<unknown>
  /** With `gcTime` or `max`: how many scopes and callers of `load` hold the entry. */
  pins: number
  /** With `gcTime` or `max`: the clock at the last use. */
  used: number
  probe?: Readonly<Ref<void>>
  /** In development: the id came in the payload. */
  fromServer?: boolean
  /** In development, on the server: made outside a component, so the browser may not make it again. */
  offstage?: boolean
}

/** What an entry has in the payload besides its id. */
export interface Saved {
  /** Entry state by key, and the error of a failed load by its data key. */
  state?: Map<string, unknown>
  /** Keys of `payload.data`. */
  data?: string[]
  /** A key of `payload.pinia`. */
  pinia?: string
  /** In the browser: that Pinia state, once the id has left the store unread. */
  parked?: unknown
}

export type LoadStatus = 'idle' | 'pending' | 'success' | 'error'

/** One `useEntryData` call. */
export interface Load {
  key: string
  data: Ref<unknown>
  status: Ref<LoadStatus>
  error: Ref<Error | undefined>
  /** Resolves when the data is there, and retries a failed load. */
  wait: () => Promise<void>
  /** On the server: a template showed the loading state, and nobody has waited since. */
  shownPending?: boolean
}
