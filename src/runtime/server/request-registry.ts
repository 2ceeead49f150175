import { getCurrentInstance } from 'vue'
import { REGISTRY } from '../core/current-registry'
import { fail } from '../core/diagnostics'
import { useFeature } from '../core/features'
import type { Definition, Registry, Runner, Server, Store } from '../core/model'
import { createRegistry } from '../core/registry'
import { endRegistry } from '../core/store'
import { bindApp, isRenderingOwnTemplate, pastForeignComponent } from './caller'
import { firstListing } from './first-listing'
import { createGuard } from './guarded-entry'
import { startRendering } from './rendering'
import type { NitroRequests, ServerRequest } from './requests'
import { isolateComputeds } from './shared-computeds'
import { createRecordGuard } from './shared-records'

export interface Framework {
  /** Runs `fn` in the framework's context for this request. */
  run: Runner
  /** With `false`, only another request's setup and templates are refused an entry. */
  strict: boolean
}

/** Gives the request a registry that only it can use, and that ends with it. */
export function openRegistry(
  requests: NitroRequests,
  request: ServerRequest,
  fields: Partial<Registry>,
  { run, strict }: Framework,
): Registry {
  let isClosed = false

  function guard(definition?: Definition): void {
    const current = requests.current()
    // Development can do without an AsyncLocalStorage. Nuxt's context, its fallback, is empty after an await.
    if (current === registry || (!current && !requests.followsAwaits && !isClosed)) return
    fail(isClosed ? 'request-ended' : 'foreign-request', definition)
  }

  function guardEntry(definition: Definition): void {
    // Also after the response, when the request has no registry any more.
    if (requests.followsAwaits && requests.request() === request) return
    const current = requests.current()
    const isInOtherPage = !!current && current !== registry
      && pastForeignComponent(getCurrentInstance)?.appContext.app === current.app
    if (isInOtherPage) fail('foreign-request', definition)
    if (strict) guard(definition)
  }

  const reader = Symbol()
  const recordGuards = (store: Store): ReturnType<typeof createRecordGuard> =>
    createRecordGuard(reader, store.definition)
  const guards = (store: Store): ReturnType<typeof createGuard> => createGuard(() => guardEntry(store.definition))

  const server: Server = {
    guard,
    run,
    isRenderingTemplate: isRenderingOwnTemplate,
    toEntry: (members, store) => useFeature(store, guards)(members),
    guardRecord: (current, store) => useFeature(store, recordGuards)(current),
    whenVisitorLeaves: listener => request.whenVisitorLeaves(listener),
  }
  const registry = request.registry = createRegistry({ ...fields, server, features: [firstListing] })
  if (registry.app) bindApp(requests, request, registry.app.provide(REGISTRY, registry))
  startRendering(requests, request)
  isolateComputeds(requests, strict)

  request.cleanups.push(() => {
    // Clean-ups may still use their handles, but can make no entry.
    request.registry = registry
    server.hasEnded = true
    endRegistry(registry)
    registry.stores.clear()
    request.registry = undefined
    isClosed = true
  })
  return registry
}
