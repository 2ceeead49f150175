// The module adds this plugin in development only.
import { setupDevtoolsPlugin } from '@vue/devtools-api'
import { clearCacheStores } from '../api/clear'
import { defaultRegistry } from '../core/registry'
import { checkVue } from '../server/check-vue'
import { createInspector } from './inspector'
import { defineNuxtPlugin } from '#app'
import type { Plugin } from '#app'

const ID = 'nuxt-cache-store'
const LABEL = 'Cache stores'
const POLL_INTERVAL = 500

/**
 * A function that calls `send` when the value differs from the last one, and again the next time:
 * DevTools debounces all inspectors together, so Pinia's update can replace ours.
 */
function onChange(send: () => void): (value: unknown) => void {
  let last: string | undefined
  let changedBefore = false
  return (value) => {
    const text = JSON.stringify(value)
    if (text !== last || changedBefore) send()
    changedBefore = text !== last
    last = text
  }
}

const plugin: Plugin = defineNuxtPlugin({
  name: 'nuxt-cache-store:devtools',
  setup({ vueApp: app }) {
    checkVue()
    // This runs only once DevTools is opened.
    setupDevtoolsPlugin({ id: ID, label: LABEL, packageName: ID, app }, (api) => {
      const inspector = createInspector(defaultRegistry())
      let selected = ''

      api.addInspector({
        id: ID,
        label: LABEL,
        icon: 'layers',
        treeFilterPlaceholder: 'Search stores and ids',
        actions: [{ icon: 'delete_sweep', tooltip: 'Clear every store', action: clearCacheStores }],
        nodeActions: [
          { icon: 'play_arrow', tooltip: 'Read this entry, which runs its computeds', action: inspector.read },
          { icon: 'delete', tooltip: 'Remove this entry, or clear this store', action: inspector.remove },
        ],
      })
      api.on.getInspectorTree((payload) => {
        if (payload.inspectorId === ID) payload.rootNodes = inspector.tree(payload.filter ?? '')
      })
      api.on.getInspectorState((payload) => {
        if (payload.inspectorId === ID) payload.state = inspector.state(selected = payload.nodeId)
      })

      // A watcher would count as a reader of the entries, and keep them from `gcTime` and `max`.
      const noteTree = onChange(() => api.sendInspectorTree(ID))
      const noteState = onChange(() => api.sendInspectorState(ID))
      setInterval(() => {
        noteTree(inspector.tree(''))
        noteState(inspector.state(selected))
      }, POLL_INTERVAL)
    })
  },
})

export default plugin
