import { fallbackRegistry } from '../core/registry'
import { appScope } from './nuxt-internals'
import { readPayload } from './read-payload'
import { defineNuxtPlugin } from '#app'
import type { NuxtApp, Plugin } from '#app'
import { options } from '#build/cache-store-options.mjs'

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store',
  // After Nuxt has revived the payload (-30), and before any plugin of the app (-20).
  order: -25,
  setup(nuxtApp) {
    Object.assign(fallbackRegistry(), {
      app: nuxtApp.vueApp,
      options,
      endless: appScope(nuxtApp as NuxtApp),
      page: readPayload(nuxtApp as NuxtApp),
    })
  },
})

export default plugin
