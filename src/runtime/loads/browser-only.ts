// The option `server: false`.
import { change, wake } from '../cache/change'
import { CHECKS, fail } from '../core/diagnostics'
import { addHooks } from '../core/features'
import type { Definition, Store } from '../core/model'
import { IS_CLIENT } from '../core/side'
import { afterCallerHydrates, isCallerHydrating } from './caller'
import { sendLate } from './start'

function browserOnly(store: Store): void {
  const { registry } = store
  addHooks(store, {
    sending(request) {
      if (!IS_CLIENT && registry.server) {
        change(request.state, 'cancel')
        return true
      }
      if (request.isBackground || !isCallerHydrating(registry)) return
      // A setup that awaits `load` goes on at once, as it did on the server. It could not hydrate otherwise.
      request.isBackground = true
      wake(request.state)
      afterCallerHydrates(registry, () => {
        sendLate(request)
        request.isBackground = false
      })
      return true
    },
  })
}

export function withBrowserOnly(definition: Definition): void {
  const { server = true } = definition.options
  if (CHECKS && typeof server !== 'boolean') fail('bad-option', definition, 'server')
  if (!server) definition.features.push(browserOnly)
}
