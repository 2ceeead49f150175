// What families need from Pinia, and every use of its internals. Nothing imports Pinia, so an app without it builds and
// type-checks. compatibility/pinia.ts refuses a Pinia that has changed one, and test/unit/family.test.ts,
// test/unit/server-watchers.test.ts and test/unit/nitro/request-pinia.test.ts fail.
import { getCurrentScope, isReadonly, isRef, toRaw, toRef } from 'vue'
import type { App, EffectScope, Ref } from 'vue'

export interface Pinia {
  state: Ref<Record<string, unknown>>
  use: (plugin: (context: { store: PiniaStore }) => void) => unknown
}

export interface PiniaStore {
  $id: string
  $state: Record<string, unknown>
  $patch: (change: unknown) => void
  $subscribe: (listener: () => void, options?: { flush?: string, detached?: boolean, deep?: boolean }) => () => void
  $dispose: () => void
}

export interface UsePiniaStore {
  (pinia?: Pinia, hot?: PiniaStore): PiniaStore
  $id: string
}

export function piniaOfApp(app: App | undefined): Pinia | undefined {
  return (app?.config.globalProperties as { $pinia?: Pinia } | undefined)?.$pinia
}

export function piniaOfStore(store: PiniaStore): Pinia {
  return (store as PiniaStore & { _p: Pinia })._p
}

/** The app that a Pinia is installed in. */
export function appOfPinia(pinia: Pinia | undefined): App | undefined {
  return (pinia as { _a?: App } | undefined)?._a
}

/** The scope in which a Pinia's stores have theirs. */
export function scopeOfPinia(pinia: Pinia): EffectScope {
  return (pinia as Pinia & { _e: EffectScope })._e
}

/** The stores that a Pinia has made, by id. */
export function storesOfPinia(pinia: Pinia): Map<string, PiniaStore> {
  return (pinia as Pinia & { _s: Map<string, PiniaStore> })._s
}

/** The scope of a store's setup. Pinia reads the options of `$subscribe` inside it. */
export function scopeOfStore(store: PiniaStore): EffectScope | undefined {
  let scope: EffectScope | undefined
  store.$subscribe(() => {}, {
    flush: 'sync',
    detached: true,
    get deep() {
      scope = getCurrentScope()
      return false
    },
  })()
  return scope
}

/** Makes a store whose `$state` can be redefined later. Pinia registers a store before it defines that. */
export function createSeverableStore(usePiniaStore: UsePiniaStore, pinia: Pinia | undefined): PiniaStore {
  if (!pinia) return usePiniaStore()
  const stores = storesOfPinia(pinia)
  const restore = (): boolean => Reflect.deleteProperty(stores, 'set')
  stores.set = (id, store) => {
    restore()
    Object.defineProperty(store, '$state', { configurable: true })
    return stores.set(id, store)
  }
  try {
    return usePiniaStore(pinia)
  }
  finally {
    restore()
  }
}

/**
 * `$patch`, `$state` and an option store's getters look their store up by id. This keeps a disposed one with its own
 * state.
 */
export function severStore(store: PiniaStore): void {
  const raw = toRaw(store)
  const { $id, $state, $patch } = raw
  const pinia = piniaOfStore(raw)

  function asOwner<T>(fn: () => T): T {
    const states = toRaw(pinia.state.value)
    const stores = storesOfPinia(pinia)
    const presentState = states[$id]
    const presentStore = stores.get($id)
    states[$id] = $state
    stores.set($id, store)
    try {
      return fn()
    }
    finally {
      if (presentState) states[$id] = presentState
      else delete states[$id]
      if (presentStore) stores.set($id, presentStore)
      else stores.delete($id)
    }
  }

  raw.$patch = change => asOwner(() => $patch(change))
  Reflect.defineProperty(raw, '$state', { get: () => $state, set: state => Object.assign($state, state) })
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(raw))) {
    if (isRef(value) && isReadonly(value)) Object.assign(raw, { [key]: toRef(() => asOwner(() => value.value)) })
  }
}
