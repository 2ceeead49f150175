// What the server's bundle gets in place of some exports of Pinia and Pinia Colada.
import { failedChecks, refuseIfFailed } from '../compatibility/check'
import { ownerCheck } from '../compatibility/pinia'
import type { PiniaExports } from '../compatibility/pinia'
import { createPiniaSilencer } from '../pinia/inert-watchers'
import { piniaOfStore } from '../pinia/pinia-internals'
import type { Pinia, PiniaStore, UsePiniaStore } from '../pinia/pinia-internals'
import { wrapCreators } from './creator-wrapper'
import { noteActivePinia, piniaForCall, runInPinia } from './request-pinia'

wrapCreators(createPiniaSilencer)

type Method = (...args: unknown[]) => unknown
type Members = Record<string, unknown>
type Setup = (helpers: { action: (fn: Method, name?: string) => Method }) => Members
type Blueprint = Setup | { actions?: Members, getters?: Members }

interface PiniaModule {
  createPinia: PiniaExports['createPinia']
  defineStore: (id: string, blueprint: Blueprint, options?: unknown) => UsePiniaStore
  getActivePinia: () => Pinia | undefined
  setActivePinia: (pinia?: Pinia) => Pinia | undefined
}

type ColadaModule = Record<'useQueryCache' | 'useMutationCache', UsePiniaStore>

// Pinia calls actions and getters with their store as `this`. A proxy keeps the marks that it puts on functions.
const inOwnPinia: ProxyHandler<Method> = {
  apply: (method, store: PiniaStore | undefined, args) =>
    runInPinia(store && piniaOfStore(store), () => Reflect.apply(method, store, args)),
}

function wrapMethods(members: Members): Members {
  for (const key in members) {
    const member = members[key]
    if (typeof member === 'function') members[key] = new Proxy(member as Method, inOwnPinia)
  }
  return members
}

function wrapBlueprint(blueprint: Blueprint): Blueprint {
  if (typeof blueprint === 'function') {
    return helpers =>
      wrapMethods(blueprint({ ...helpers, action: (fn, name) => helpers.action(new Proxy(fn, inOwnPinia), name) }))
  }
  const options = { ...blueprint }
  options.actions &&= wrapMethods({ ...options.actions })
  options.getters &&= wrapMethods({ ...options.getters })
  return options
}

// A fact about the app's code, and none about a request.
let wrappedStores = 0

/** How often the wrapped `defineStore` has been called. */
export function countWrappedStores(): number {
  return wrappedStores
}

// The copies of Pinia that have passed.
const checked = new WeakSet<PiniaModule>()

/** The build checks more, but only a Pinia that it knows of: not one that a library brings along. */
function checkPinia(module: PiniaModule, firstStore: PiniaStore): void {
  const failed = failedChecks([ownerCheck(module as PiniaExports)])
  // The check has made a Pinia of its own the active one.
  module.setActivePinia(piniaOfStore(firstStore))
  refuseIfFailed('Pinia', undefined, failed)
  checked.add(module)
}

/** A proxy, so that `$id` and whatever else is put on the function stay shared with it. */
function wrapUseStore(useStore: UsePiniaStore, module?: PiniaModule): UsePiniaStore {
  return new Proxy(useStore, {
    apply(_target, _this, [pinia, hot]: Parameters<UsePiniaStore>) {
      if (pinia) noteActivePinia(pinia, 'argument')
      const store = useStore(pinia || piniaForCall(useStore.$id, module?.getActivePinia), hot)
      if (module && !checked.has(module)) checkPinia(module, store)
      return store
    },
  })
}

/** Makes one copy of a module, with some exports replaced, for all who import it. */
function wrapperOf<Module extends object>(replace: (module: Module) => Partial<Module>): (module: Module) => Module {
  const copies = new WeakMap<Module, Module>()
  return (module) => {
    if (!copies.has(module)) copies.set(module, { ...module, ...replace(module) })
    return copies.get(module)!
  }
}

export const wrapPinia: (module: PiniaModule) => PiniaModule = /* @__PURE__ */ wrapperOf(
  module => ({
    defineStore(id, blueprint, options) {
      wrappedStores++
      return wrapUseStore(module.defineStore(id, wrapBlueprint(blueprint), options), module)
    },
    getActivePinia: () => piniaForCall('getActivePinia()', module.getActivePinia) ?? module.getActivePinia(),
    setActivePinia(pinia) {
      noteActivePinia(pinia, 'setActivePinia')
      return module.setActivePinia(pinia)
    },
  }),
)

export const wrapColada: (module: ColadaModule) => ColadaModule = /* @__PURE__ */ wrapperOf(
  ({ useQueryCache, useMutationCache }) => ({
    useQueryCache: wrapUseStore(useQueryCache),
    useMutationCache: useMutationCache && wrapUseStore(useMutationCache),
  }),
)
