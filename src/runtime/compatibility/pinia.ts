// The checks of Pinia and Pinia Colada. Each leaves a Pinia of its own the active one.
import { createSSRApp, getCurrentScope, getCurrentWatcher, shallowRef, watchEffect } from 'vue'
import type { App, Plugin } from 'vue'
import { isInScope } from '../core/vue-internals'
import {
  appOfPinia, createSeverableStore, piniaOfApp, piniaOfStore, scopeOfPinia, scopeOfStore, severStore, storesOfPinia,
} from '../pinia/pinia-internals'
import type { Pinia, PiniaStore, UsePiniaStore } from '../pinia/pinia-internals'
import type { Check } from './check'

export interface PiniaExports {
  createPinia: () => Pinia & Plugin
  defineStore: (id: string, blueprint: object) => UsePiniaStore
}

export type ColadaExports = Partial<Record<'useQueryCache' | 'useMutationCache', UsePiniaStore>>

type Counter = PiniaStore & { count: number, doubled: number }

function installPinia({ createPinia }: PiniaExports): { app: App, pinia: Pinia } {
  const pinia = createPinia()
  return { app: createSSRApp({}).use(pinia), pinia }
}

export function piniaChecks(exports: PiniaExports): Check[] {
  const { defineStore } = exports
  return [{
    internals: 'app.$pinia, store._p, pinia._s or useStore.$id',
    affects: 'families, and finding a request\'s Pinia',
    works() {
      const { app, pinia } = installPinia(exports)
      const useStore = defineStore('checked', {})
      const store = useStore(pinia)
      return piniaOfApp(app) === pinia && piniaOfStore(store) === pinia
        && storesOfPinia(pinia).get(useStore.$id) === store
    },
  }, {
    internals: 'pinia._e, or the scope in which $subscribe and plugins run',
    affects: 'ending a store\'s watchers, and telling whose they are',
    works() {
      const { pinia } = installPinia(exports)
      let watcher!: object
      let scopeOfPlugin!: object
      pinia.use(() => void (scopeOfPlugin = getCurrentScope()!))
      const store = defineStore('checked', () => (watchEffect(() => watcher = getCurrentWatcher()!), {}))(pinia)
      return [scopeOfPinia(pinia), scopeOfStore(store)!, scopeOfPlugin].every(scope => isInScope(watcher, scope))
    },
  }, {
    internals: 'how $state, $patch and getters find their store',
    affects: 'a family\'s entry after it has ended',
    works() {
      const { pinia } = installPinia(exports)
      const getters = { doubled: ({ count }: Counter): number => count * 2 }
      const useCounter = defineStore('checked', { state: () => ({ count: 1 }), getters })
      const ended = createSeverableStore(useCounter, pinia) as Counter
      ended.$dispose()
      severStore(ended)
      delete pinia.state.value.checked
      const next = useCounter(pinia) as Counter
      ended.$patch({ count: 5 })
      return ended.$state.count === 5 && ended.doubled === 10 && next.count === 1
    },
  }]
}

/** Whether a store leads back to its Pinia and app. A running server tries this too. */
export function ownerCheck(exports: PiniaExports): Check {
  return {
    internals: 'store._p or pinia._a',
    affects: 'giving each request its own Pinia',
    option: 'isolatePinia',
    works() {
      const { app, pinia } = installPinia(exports)
      return appOfPinia(piniaOfStore(exports.defineStore('checked', {})(pinia))) === app
    },
  }
}

/** What the wrappers of nuxt/wrap-pinia.ts rely on. */
export function piniaIsolationChecks(exports: PiniaExports): Check[] {
  const { defineStore } = exports
  return [ownerCheck(exports), {
    internals: 'the arguments of useStore(), or the `this` of actions and getters',
    affects: 'giving each request its own Pinia',
    option: 'isolatePinia',
    works() {
      const [{ pinia }] = [installPinia(exports), installPinia(exports)]
      function isInOwnPinia(this: PiniaStore): boolean {
        return piniaOfStore(this) === pinia
      }
      type Asker = PiniaStore & { ask: () => boolean, answer?: boolean }
      type Helpers = { action: (fn: () => boolean) => () => boolean }
      const stores = [
        defineStore('options', { actions: { ask: isInOwnPinia }, getters: { answer: isInOwnPinia } }),
        defineStore('setup', () => ({ ask: isInOwnPinia, answer: shallowRef(true) })),
        defineStore('helper', ({ action }: Helpers) => ({ ask: action(isInOwnPinia), answer: shallowRef(true) })),
      ].map(useStore => useStore(pinia) as Asker)
      return stores.every(({ ask, answer }) => ask() && answer)
    },
  }]
}

export function coladaChecks(exports: PiniaExports, { useQueryCache, useMutationCache }: ColadaExports): Check[] {
  return [{
    internals: 'useQueryCache or useMutationCache, as Pinia stores',
    affects: 'giving each request its own query cache',
    option: 'isolatePinia',
    works() {
      const [{ pinia }] = [installPinia(exports), installPinia(exports)]
      // Early versions do not export the second.
      const caches = [useQueryCache, useMutationCache ?? useQueryCache]
      return caches.every(useCache => piniaOfStore(useCache!(pinia)) === pinia)
    },
  }]
}
