// The module adds this plugin in development only.
import { currentRegistry } from '../core/registry'
import { payloadReducers } from '../nuxt/nuxt-internals'
import { recordTimeline } from './timeline'
import { writeReport } from './write-report'
import { defineNuxtPlugin } from '#app'
import type { NuxtApp, Plugin } from '#app'

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store:devtools',
  // Just after the request has got its registry.
  order: -24,
  setup(nuxtApp) {
    const timeline = recordTimeline(currentRegistry())
    nuxtApp.hook('app:rendered', () => writeReport(nuxtApp.payload, timeline, payloadReducers(nuxtApp as NuxtApp)))
  },
})

export default plugin
