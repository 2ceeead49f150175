import { clearRegistry } from '../core/clear'
import { fail } from '../core/diagnostics'
import type { Registry, Server } from '../core/model'
import { createRegistry } from '../core/registry'
import type { NitroRequests, ServerRequest } from './requests'

/** Gives the request a registry that only it can use, and that ends with it. */
export function openRegistry(
  requests: NitroRequests,
  request: ServerRequest,
  fields: Omit<Registry, 'stores' | 'server'>,
  framework: Omit<Server, 'guard'>,
): Registry {
  let closed = false
  const server: Server = {
    ...framework,
    guard(definition) {
      const current = requests.current()
      if (current === registry) return
      if (closed) fail('request-ended', definition)
      // Nuxt's context, the fallback, is empty after an await, where a handle must keep working.
      if (current || requests.followsAwaits) fail('foreign-request', definition)
    },
  }
  const registry = request.registry = createRegistry({ ...fields, server })

  request.cleanups.push(() => {
    // Clean-ups may still use their handles, but can make no entry.
    request.registry = registry
    server.ended = true
    clearRegistry(registry)
    registry.stores.clear()
    request.registry = undefined
    closed = true
  })
  return registry
}
