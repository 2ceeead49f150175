// The checks of Nuxt. They need a Nuxt app, so the first render makes them: for a static site, that is in the build.
// nuxt/request-context.ts has the two that prove `isolateNuxt`.
import { getCurrentInstance, getCurrentScope } from 'vue'
import { appScope, createContextRunner, payloadReducers } from '../nuxt/nuxt-internals'
import { failedChecks, refuseIfFailed } from './check'
import type { Check } from './check'
import { definePayloadReducer, tryUseNuxtApp } from '#app'
import type { NuxtApp } from '#app'

const REDUCER = 'CacheStoreCheck'

function nuxtChecks(nuxtApp: NuxtApp): Check[] {
  return [{
    internals: 'nuxtApp._scope',
    affects: 'telling whose a plugin\'s watcher is',
    onlyWarns: true,
    works: () => !!getCurrentScope() && appScope(nuxtApp) === getCurrentScope(),
  }, {
    internals: 'ssrContext.~payloadReducers',
    affects: 'naming the entry whose state or data cannot be serialised',
    onlyWarns: true,
    works() {
      const reduce = (): boolean => false
      definePayloadReducer(REDUCER, reduce)
      const reducers = payloadReducers(nuxtApp)
      return reducers?.[REDUCER] === reduce && delete reducers[REDUCER]
    },
  }, {
    internals: 'vueApp.$nuxt',
    affects: 'Nuxt\'s composables inside runWithContext',
    onlyWarns: true,
    works: () => nuxtApp.vueApp.$nuxt === nuxtApp,
  }, {
    internals: 'nuxtApp._id, or its context in unctx',
    affects: 'running creators and loaders in their own request',
    works() {
      const other: NuxtApp = Object.create(nuxtApp)
      return createContextRunner(other)(tryUseNuxtApp) === other && tryUseNuxtApp() === nuxtApp
    },
  }]
}

// A fact about the installed Nuxt, and none about a request.
let isChecked = false

/** Call it in a plugin. */
export function checkNuxt(nuxtApp: NuxtApp): void {
  // After a reload in development, a render that is still running can have left its component and scope current.
  if (isChecked || getCurrentInstance()) return
  refuseIfFailed('Nuxt', nuxtApp.versions.nuxt, failedChecks(nuxtChecks(nuxtApp)))
  isChecked = true
}
