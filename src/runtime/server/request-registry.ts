import { getCurrentInstance } from 'vue'
import { isRunningGetter } from '../core/context'
import { injectedRegistry, REGISTRY } from '../core/current-registry'
import { fail, warn } from '../core/diagnostics'
import { useFeature } from '../core/features'
import type { Definition, Registry, Runner, Server, Store } from '../core/model'
import { createRegistry } from '../core/registry'
import { endRegistry } from '../core/store'
import { bindApp, isRenderingOwnTemplate, pastForeignComponent } from './caller'
import { firstListing } from './first-listing'
import { createGuard } from './guarded-entry'
import { startRendering } from './rendering'
import type { NitroRequests, ServerRequest } from './requests'
import { checkComputed } from './shared-computeds'

export interface Framework {
  /** Runs `fn` in the framework's context for this request. */
  run: Runner
  /** Refuses every use of an entry outside its request. */
  strict?: boolean
}

// The definitions that have warned. It holds nothing of a request.
const warned = new WeakSet<Definition>()

/** Gives the request a registry that only it can use, and that ends with it. */
export function openRegistry(
  requests: NitroRequests,
  request: ServerRequest,
  fields: Partial<Registry>,
  { run, strict }: Framework,
): Registry {
  let isClosed = false

  /**
   * Whether the calling code is this request's. Nuxt's context, the fallback, is empty after an await, where a handle
   * must keep working.
   */
  function isOwnCall(current: Registry | undefined): boolean {
    return current === registry || (!current && !requests.followsAwaits && !isClosed)
  }

  function guard(definition?: Definition): void {
    if (!isOwnCall(requests.current())) fail(isClosed ? 'request-ended' : 'foreign-request', definition)
    if (strict && !requests.followsAwaits && !server.hasEnded && injectedRegistry() !== registry) {
      fail('unproven-request', definition)
    }
  }

  function guardEntry(definition: Definition): void {
    const current = requests.current()
    if (current === registry && requests.followsAwaits) return
    const isInOtherPage = !!current && current !== registry
      && pastForeignComponent(getCurrentInstance)?.appContext.app === current.app
    if (isInOtherPage) fail('foreign-request', definition)
    if (strict) return guard(definition)
    // A callback that a shared queue runs can be right code.
    if (isOwnCall(current) || warned.has(definition)) return
    warned.add(definition)
    warn('entry-outside-request', definition)
  }

  const guards = (store: Store): ReturnType<typeof createGuard> => createGuard(() => guardEntry(store.definition))

  const server: Server = {
    guard,
    run,
    isRenderingTemplate: isRenderingOwnTemplate,
    noteCaller(definition) {
      // An index asks from each record's computed, and those are the request's own.
      if (definition || !isRunningGetter()) checkComputed(request, definition)
    },
    toEntry: (members, store) => useFeature(store, guards)(members),
    whenVisitorLeaves: listener => request.whenVisitorLeaves(listener),
  }
  const registry = request.registry = createRegistry({ ...fields, server, features: [firstListing] })
  if (registry.app) bindApp(requests, request, registry.app.provide(REGISTRY, registry))
  startRendering(requests, request)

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
