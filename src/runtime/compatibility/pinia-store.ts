import { callingRequest } from '../server/caller'
import { appOfPinia, piniaOfApp, piniaOfStore, storesOfPinia } from '../pinia/pinia-internals'
import type { PiniaStore } from '../pinia/pinia-internals'
import type { Check } from './check'

/**
 * Whether a server's first store leads back to its Pinia and app. The build checks more, but only a Pinia that it
 * knows of: not one that a library brings along.
 */
export function storeCheck(store: PiniaStore): Check {
  return {
    internals: 'store._p, pinia._s or pinia._a',
    affects: 'giving each request its own Pinia',
    option: 'isolatePinia',
    works() {
      const pinia = piniaOfStore(store)
      const app = callingRequest()?.registry?.app
      return storesOfPinia(pinia).has(store.$id) && (piniaOfApp(app) !== pinia || appOfPinia(pinia) === app)
    },
  }
}
