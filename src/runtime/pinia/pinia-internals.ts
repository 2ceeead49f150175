// What families need from Pinia. Nothing imports it, so an app without Pinia builds and type-checks.
// test/unit/family.test.ts fails when the one internal, `_p`, changes.
import type { App, Ref } from 'vue'

export interface Pinia {
  state: Ref<Record<string, unknown>>
}

export interface PiniaStore {
  $id: string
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
