// What a definition, a registry, a store, a slot and a hook are. Each has the core's fields first, and then those of
// the folders above it, whose types it may import.
import type { App, EffectScope, ShallowRef } from 'vue'
import type { Change } from '../cache/change'
import type { LoadState, Stamp, UnsavedWrite } from '../cache/state'
import type { ServerPage } from '../hydration/page'
import type { Link } from '../lifetime/links'
import type { ListStoreOptions } from '../list-types'
import type { List } from '../lists/list'
import type { BatchCall, BatchOutcome } from '../loads/batches'
import type { Loader } from '../loads/own-state'
import type { DataRequest } from '../loads/request'
import type { GetRecord } from '../records/records'
import type { DataStoreOptions } from '../data-types'
import type { CacheStoreError, Options } from '../types'
import type { KeyedSignal } from './signals'

/** The defaults that one define function shares among its definitions. */
export interface Kind {
  /** For DevTools. It is empty in production. */
  label: string
  /** What both handle options are when nothing sets them. */
  isAutomatic: boolean
  globalDefaults: Options
}

/** What a define function knows. It holds no entries, so it is safe at module level. */
export interface Definition {
  name?: string
  /** The name that the build gave this call site. Only top-level definitions have one. */
  origin?: string
  kind: Kind
  options: ListStoreOptions & Omit<DataStoreOptions, 'key'>
  /** What each store of this definition starts with. */
  features: Feature[]
  /** Makes the entry's members. Runs in the app and in the entry's scope, unless it says that it needs neither. */
  create: ((slot: Slot, handle: CoreHandle) => unknown) & { needsNoContext?: boolean }
  /** The views that its creator takes look nothing up until they are read. */
  hasLazyViews?: boolean
  /**
   * Throws for an id that a feature's `available` hook has refused, or gives what stands in for it. A view passes its
   * last slot, and the store's `clearedAt` as it was then.
   */
  whenMissing?: (store: Store, id: unknown, last?: Slot, clearedAt?: number) => Slot
  /** Adds the methods of this kind of store to a new handle. */
  extendHandle?: (handle: CoreHandle, store: Store) => void

  /** A record store's first argument. */
  getRecord?: GetRecord
  /** A data store's loader, or a list store's. */
  loader?: Loader
  /** A data store has it: puts in a record that another request has brought. */
  fill?: (store: Store, id: unknown, value: unknown, stamp: Stamp) => Slot
  /** Turns the payload's value of the store's own load into the form that the cache holds. */
  fromPayload?: (value: never) => unknown
  /** A list store's row store: its `useX` function, or a function that calls that. */
  useRows?: () => unknown
  /** A list store's options that have code of their own. Each gets a new list, with the rows of its payload. */
  listOptions?: ((list: List) => void)[]
  /** For hot reload: updates a live entry in place, and returns whether it could. */
  hotUpdate?: (slot: Slot, handle: CoreHandle) => boolean
  /** In a test: its data comes from its creator. */
  isStub?: boolean
}

/** All the stores of one app. On the server an app is one request. */
export interface Registry {
  stores: Map<Definition, Store>
  /** What every store of this registry gets, after its definition's features. */
  features: Feature[]
  /** Runs when the registry ends. */
  cleanups: Set<() => void>
  app?: App
  /** The scope of the app's plugins. It never ends, so calls in it do not count as uses. */
  appScope?: EffectScope
  /** The tick of the clock at which `clearCacheStores` last ran, or 0. */
  clearedAt: ShallowRef<number>
  /** The tick at which all stores were last invalidated. */
  invalidatedAt?: number
  /** The module's or the plugin's options. */
  options?: Options
  server?: Server

  /** In the browser of a server-rendered app. */
  page?: ServerPage
  /** Turns a failure into the error that the page may show. */
  publicError?: (reason: unknown, definition?: Definition) => Error
  /** Gets each failed load and write. */
  onError?: (failure: CacheStoreError) => unknown
  /** The pending and the kept writes of every store, oldest first. Reactive. */
  writes?: Set<UnsavedWrite>
  /** In the browser: the live lists of every store. */
  lists?: Set<List>
  /** In development: a batch is being sent. The function that it returns gets the outcome. */
  onBatch?: (calls: BatchCall[], signal: AbortSignal) => (outcome: BatchOutcome) => void
  /** In a test: waits for the end of the turn without a timer, which may be a fake one. */
  afterThisTurn?: (fn: () => void) => void
}

/** Runs a function, with something around it. */
export type Runner = <T>(fn: () => T) => T

/** What a registry does differently on a server. */
export interface Server {
  /** Throws unless the calling code belongs to this registry's request. */
  guard: (definition?: Definition) => void
  /** Runs a user's function in the framework's context for this request. */
  run: Runner
  /** Makes an entry that knows its request, in place of `reactive`. */
  toEntry?: (members: object, store: Store) => object
  /** Gives what an entry may use of its current record: to read the field `key`, or with no key to write. */
  guardRecord?: (current: () => object, store: Store) => (key?: PropertyKey) => object
  /** Whether a template is running, where Vue alone could be misled by another request's component. */
  isRenderingTemplate?: () => boolean
  whenVisitorLeaves?: (listener: () => void) => void
  hasEnded?: boolean
  /** Nothing tells when a plain Vue app's request is over. */
  neverEnds?: boolean
}

/** The entries of one definition in one registry. */
export interface Store {
  registry: Registry
  definition: Definition
  slots: Map<unknown, Slot>
  /** The slots of records whose id has changed, by each key that they had before. */
  formerKeys?: Map<unknown, Slot>
  hooks: { [Name in keyof Hooks]?: Hooks[Name][] }
  /** What each feature of this store returned. */
  features: Map<Feature, unknown>
  /** Triggered for its key, and for `EVERY_KEY`, when an id joins or leaves. The first `has` or `ids` makes it. */
  changes?: KeyedSignal
  /** The tick of the clock at which the store was last cleared, or 0. */
  clearedAt: number
}

/**
 * - `deferred`: the id is known, and joins later.
 * - `dormant`: the id has joined, and nobody has read it.
 * - `retired`: it was freed unread. Features may still know something of it.
 * - `building`: its creator is running.
 * - `live`: it has an entry.
 * - `ended`: it is in no store. A new slot starts here.
 */
export type Phase = 'deferred' | 'dormant' | 'retired' | 'building' | 'live' | 'ended'

/** One id's place in a store. */
export interface Slot {
  store: Store
  id: unknown
  key: unknown
  /** Only `moveSlot` changes it. */
  phase: Phase
  /** Triggered when those who have the entry must ask for it again. The first effect that asks makes it. */
  replaced?: ShallowRef<undefined>
  /** How many callers of `load`, writes and lists need it. Nothing retires it meanwhile. */
  holds: number
  entry?: object
  /** What callers get for the entry. */
  given?: object
  scope?: EffectScope
  refs?: object

  /** In the browser, if it has loads: the components and scopes that have looked it up. The first of them makes it. */
  users?: WeakSet<object>
  /** In the browser, in a data store: how many have taken it, less the views that have moved on. */
  takers: number
  /** The cache's states for this id. They are on the slot because a page of thousands of rows asks for them often. */
  states?: LoadState[]
  /** What `keyOf` gives, if that is not the id. */
  stableKey?: string | number
  /** The keys that its record had before. */
  formerKeys?: unknown[]
}

/** Why a slot is looked at: to return whatever it has, to return it only if it is there now, or to list it. */
export type Need = 'get' | 'find' | 'list'

/** The slot that an entry or a view stands for now. */
export type LookUp = () => Slot

/** Where a feature joins a store. A hook with a phase's name runs when a slot has entered that phase. */
export interface Hooks extends Record<Phase, (slot: Slot) => void> {
  /** The entry's scope has stopped: it has ended, its creator threw, or it is about to be built again. */
  stopped: (slot: Slot) => void
  /** `false` hides the slot, and keeps its creator from running. What it reads is tracked. */
  available: (slot: Slot, need: Need) => boolean
  /** In development: the store has no slot for an id that was asked for. */
  notFound: (id: unknown) => void
  /** In development: a creator threw. */
  failed: (error: unknown) => void
  /** A live slot was looked up. */
  accessed: (slot: Slot) => void
  /**
   * The caller has taken an entry, or a view, to keep. A returned function gets each slot that it comes to stand for.
   */
  taken: (lookUp: LookUp) => ((slot: Slot) => void) | undefined
  /** `load` was called, at this tick of the clock. It waits for what the hook returns. */
  awaited: (slot: Slot, calledAt: number) => Promise<unknown> | undefined
  /** A record has got another id, and with it another slot. The old slot is about to end. */
  moved: (from: Slot, to: Slot) => void
  /** The slot's last hold was released. */
  released: (slot: Slot) => void
  /** On a server and in development: the caller depends on which ids there are. */
  listed: () => void
  /** The data of this key, or of `EVERY_KEY`, is out of date. `invalidate` waits for what the hook returns. */
  invalidated: (key: unknown) => unknown
  /** The user has removed this key, or cleared the store (`EVERY_KEY`). The slots are about to end. */
  removed: (key: unknown) => void
  /** On a server: adds what must reach the browser to `saved`. Values that a link must bring too go to `saveData`. */
  save: (slot: Slot, saved: object, saveData: (...args: never[]) => void) => void

  /** For a slot that this feature would retire: the links that stand in the way. */
  keptBy: (slot: Slot) => Iterable<Link> | undefined
  /** `getRecord` has returned a record for the slot. */
  recordFound: (slot: Slot, record: object) => void
  /** A state was made, and nothing has used it yet. */
  stateMade: (state: LoadState) => void
  /** A state has changed. Its readers have not been told yet. */
  changed: (state: LoadState, change: Change) => void
  /** On a server: gives what the payload carries in place of the state's data. */
  serialise: (state: LoadState) => unknown
  /** A load is about to be sent. `true` takes it over: the hook ends it, or passes it to `sendLate` later. */
  sending: (request: DataRequest) => boolean | undefined
  /** In development: a loader or a write's function has been called. */
  requested: (request: DataRequest, answer: Promise<unknown>) => void
  /** A component or a scope has looked the entry up for the first time. */
  newUser: (slot: Slot) => void
  /** A page that `<KeepAlive>` had parked is shown again. */
  pageReturned: (store: Store) => void
}

/** Adds its hooks to a store, and keeps its own state. It returns what others may ask of it. */
export type Feature<Api = unknown> = (store: Store) => Api

/** The methods that every handle has. `Handle`, among the public types, describes them. */
export interface CoreHandle {
  get: (id: unknown, options?: unknown) => object
  getRefs: (id: unknown, options?: unknown) => object
  find: (id: unknown) => object | undefined
  load: (id: unknown, options?: unknown) => Promise<object>
  has: (id: unknown) => boolean
  ids: () => unknown[]
  forEach: (visit: (entry: object, id: unknown) => void) => void
  remove: (id: unknown) => boolean
  clear: () => void
  invalidate: (...ids: unknown[]) => Promise<void>
}
