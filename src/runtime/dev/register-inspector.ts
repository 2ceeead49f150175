import { setupDevtoolsPlugin } from '@vue/devtools-api'
import type { App } from 'vue'
import { clearCacheStores } from '../api/all-stores'
import type { DevtoolsModel } from './devtools-model'
import { createInspector } from './inspector'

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

/** Adds the inspector to Vue DevTools. It starts only once that is opened. */
export function registerInspector(app: App, model: DevtoolsModel): void {
  setupDevtoolsPlugin({ id: ID, label: LABEL, packageName: ID, app }, (api) => {
    const inspector = createInspector(model)
    let selected = ''

    api.addInspector({
      id: ID,
      label: LABEL,
      icon: 'layers',
      treeFilterPlaceholder: 'Search stores and ids',
      actions: [{ icon: 'delete_sweep', tooltip: 'Clear every store', action: clearCacheStores }],
      nodeActions: [
        { icon: 'play_arrow', tooltip: 'Read this entry, which runs its computeds', action: model.read },
        { icon: 'refresh', tooltip: 'Invalidate this entry, or this store', action: model.invalidate },
        { icon: 'delete', tooltip: 'Remove this entry, or clear this store', action: model.remove },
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
      const stores = model.stores()
      noteTree(inspector.tree('', stores))
      noteState(inspector.state(selected, stores))
    }, POLL_INTERVAL)
  })
}
