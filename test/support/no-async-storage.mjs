// Preloaded, it gives Node an AsyncLocalStorage like Nitro's stub, which forgets its store at the first await.
import hooks from 'node:async_hooks'
import { syncBuiltinESMExports } from 'node:module'

class Stub {
  getStore() {
    return this.store
  }

  run(store, fn) {
    this.store = store
    const result = fn()
    this.store = undefined
    return result
  }
}

Object.defineProperty(hooks, 'AsyncLocalStorage', { value: Stub })
syncBuiltinESMExports()
