import { getCurrentScope } from 'vue'
import type { EffectScope } from 'vue'
import { statusOf } from '../core/http-status'
import { defaultRegistry } from '../core/registry'
import { hasEffects } from '../core/vue-internals'
import type { CacheStoreError, LoadError } from '../types'
import { readPayload } from './read-payload'
import { createError, defineNuxtPlugin } from '#app'
import type { NuxtApp, Plugin } from '#app'
import { options } from '#build/cache-store-options.mjs'

declare module '#app' {
  interface RuntimeNuxtHooks {
    /** Gets each failed load and write, with its store and id. */
    'cache-store:error': (failure: CacheStoreError) => void | Promise<void>
  }
}

/** The error has the status that `useFetch` would give it. An app's own stays the same object, for `instanceof`. */
function publicError(reason: unknown): Error {
  const error = createError(reason ?? {})
  const status = statusOf(reason) ?? error.statusCode
  const isKept = reason instanceof Error && (['status', 'statusCode'] as const)
    .every(key => (reason as LoadError)[key] || Reflect.set(reason, key, status))
  return isKept ? reason : error
}

/**
 * `useNuxtData` holds a key's data until its scope stops. A source only reads, and must not keep a page's data from
 * being fetched anew.
 */
function releaseNuxtData(scope: EffectScope): void {
  if (!hasEffects(scope)) scope.stop()
}

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store',
  // After Nuxt has revived the payload (-30), and before any plugin of the app (-20).
  order: -25,
  setup(nuxtApp) {
    Object.assign(defaultRegistry(), readPayload(nuxtApp as NuxtApp), {
      app: nuxtApp.vueApp,
      appScope: getCurrentScope(),
      options,
      publicError,
      onError: (failure: CacheStoreError) => nuxtApp.callHook('cache-store:error', failure),
      afterRead: releaseNuxtData,
    })
  },
})

export default plugin
