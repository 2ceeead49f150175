// What the server's bundle gets in place of some exports of Pinia and Pinia Colada.
import { failedChecks, refuseIfFailed } from '../compatibility/check'
import { storeCheck } from '../compatibility/pinia-store'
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

// Facts about the installed Pinia and the app's code, and none about a request.
let isChecked = false
let wrappedStores = 0

/** How often the wrapped `defineStore` has been called. */
export function countWrappedStores(): number {
  return wrappedStores
}

function checkPinia(store: PiniaStore): PiniaStore {
  if (!isChecked) refuseIfFailed('Pinia', undefined, failedChecks([storeCheck(store)]))
  isChecked = true
  return store
}

/** A proxy, so that `$id` and whatever else is put on the function stay shared with it. */
function wrapUseStore(useStore: UsePiniaStore, getActivePinia?: PiniaModule['getActivePinia']): UsePiniaStore {
  return new Proxy(useStore, {
    apply(_target, _this, [pinia, hot]: Parameters<UsePiniaStore>) {
      if (pinia) noteActivePinia(pinia, 'argument')
      return checkPinia(useStore(pinia || piniaForCall(useStore.$id, getActivePinia), hot))
    },
  })
}

/** Makes one copy of a module, with some exports replaced, for all who import it. */
function wrapperOf<Module extends object>(replace: (module: Module) => Module): (module: Module) => Module {
  const copies = new WeakMap<Module, Module>()
  return (module) => {
    if (!copies.has(module)) copies.set(module, { ...module, ...replace(module) })
    return copies.get(module)!
  }
}

export const wrapPinia: (module: PiniaModule) => PiniaModule = /* @__PURE__ */ wrapperOf(
  ({ defineStore, getActivePinia, setActivePinia }) => ({
    defineStore(id, blueprint, options) {
      wrappedStores++
      return wrapUseStore(defineStore(id, wrapBlueprint(blueprint), options), getActivePinia)
    },
    getActivePinia: () => piniaForCall('getActivePinia()', getActivePinia) ?? getActivePinia(),
    setActivePinia(pinia) {
      noteActivePinia(pinia, 'setActivePinia')
      return setActivePinia(pinia)
    },
  }),
)

export const wrapColada: (module: ColadaModule) => ColadaModule = /* @__PURE__ */ wrapperOf(
  ({ useQueryCache, useMutationCache }) => ({
    useQueryCache: wrapUseStore(useQueryCache),
    useMutationCache: useMutationCache && wrapUseStore(useMutationCache),
  }),
)
