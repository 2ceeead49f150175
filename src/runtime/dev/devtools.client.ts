// The module adds this plugin in development only.
import { defaultRegistry } from '../core/registry'
import { createDevtoolsModel } from './devtools-model'
import { registerInspector } from './register-inspector'
import { createTab } from './tab'
import { defineNuxtPlugin } from '#app'
import type { Plugin } from '#app'

/** Where tab.html looks for the app. */
const CONNECT = Symbol.for('nuxt-cache-store:tab')

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store:devtools',
  // Just after the registry has got its page, so that no request is missed.
  order: -24,
  setup(nuxtApp) {
    const model = createDevtoolsModel(defaultRegistry())
    Object.assign(window, { [CONNECT]: (root: Element) => createTab(model, root) })
    // Another plugin may be the one that starts Vue DevTools.
    nuxtApp.hook('app:created', app => registerInspector(app, model))
  },
})

export default plugin
