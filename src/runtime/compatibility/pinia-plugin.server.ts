// Added with @pinia/nuxt. If that module came to reach Pinia past build/redirect-pinia.ts, stores would be shared.
import { logRefusal } from '../nuxt/log-refusal'
import { countWrappedStores } from '../nuxt/wrap-pinia'
import { failedChecks, refuseIfFailed } from './check'
import { defineNuxtPlugin } from '#app'
import type { Plugin } from '#app'
import { versions } from '#build/cache-store-options.mjs'
import { defineStore } from '#build/cache-store-pinia.mjs'

// A fact about the build, and none about a request.
let isChecked = false

function checkAutoImport(): void {
  if (isChecked || !defineStore) return
  refuseIfFailed('@pinia/nuxt', versions.piniaModule, failedChecks([{
    internals: 'where the auto-imported defineStore comes from',
    affects: 'giving each request its own Pinia',
    option: 'isolatePinia',
    works() {
      const before = countWrappedStores()
      // Nobody uses this store, so no Pinia gets it.
      return !!defineStore!('nuxt-cache-store-check', {}).$id && countWrappedStores() > before
    },
  }]))
  isChecked = true
}

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store:check-pinia',
  // Before any plugin of the app (-20).
  order: -25,
  setup: () => logRefusal(checkAutoImport),
})

export default plugin
