// A Pinia store's watchers live in a scope of Pinia's, so stopping those of a creator's scope misses them.
import { getCurrentScope, toRaw } from 'vue'
import type { App, EffectScope } from 'vue'
import type { Runner } from '../core/model'
import { stopQueuedWatchers, withServerSetup } from '../core/vue-internals'
import { piniaOfApp, storesOfPinia } from './pinia-internals'
import type { Pinia, PiniaStore } from './pinia-internals'

/**
 * For a server: wraps `run`, which runs a creator, a loader or a getter. The Pinia stores that it is the first to use,
 * and its calls of `$subscribe`, get no queued watchers, as in a component's setup. Other stores keep theirs.
 */
export function createPiniaSilencer(app: App, run: Runner): Runner {
  let pinia: Pinia | undefined
  let depth = 0
  const newScopes: EffectScope[] = []

  function silenceSubscriptions(tracked: PiniaStore): void {
    // Or the effect that happens to be running would depend on what is changed here.
    const store = toRaw(tracked)
    const subscribe = store.$subscribe
    store.$subscribe = (listener, options) => {
      if (!depth || options?.flush === 'sync') return subscribe(listener, options)
      return withServerSetup(true, () => subscribe(listener, options))
    }
  }

  function install(): void {
    pinia = piniaOfApp(app)
    if (!pinia) return
    storesOfPinia(pinia).forEach(silenceSubscriptions)
    pinia.use(({ store }) => {
      silenceSubscriptions(store)
      // A plugin runs in its store's scope. Later plugins may add watchers, so they are stopped afterwards.
      if (depth) newScopes.push(getCurrentScope()!)
    })
  }

  return (fn) => {
    if (!pinia) install()
    depth++
    try {
      return run(fn)
    }
    finally {
      if (!--depth && newScopes.length) newScopes.splice(0).forEach(stopQueuedWatchers)
    }
  }
}
