import { createPiniaSilencer } from '../pinia/inert-watchers'
import { wrapCreators } from './creator-wrapper'
import { defineNuxtPlugin } from '#app'
import type { Plugin } from '#app'

/** With `isolatePinia: false`: the watchers of a Pinia store that a creator makes are still inert on the server. */
const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store:inert-watchers',
  // Before any plugin of the app (-20).
  order: -25,
  setup: () => wrapCreators(createPiniaSilencer),
})

export default plugin
