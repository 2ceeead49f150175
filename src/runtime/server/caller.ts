// The one rule for which request a call on the server belongs to. Entries, batches, Pinia and Nuxt's context follow it.
//
// 1. A call belongs to the request of its async context.
// 2. Code that names an app enters the async context of that app's request, and stays there after an await. That is
//    `runWithContext`, and through it a creator, a loader, a batch and a Pinia action.
// 3. In a queued watcher the async context proves nothing, because Vue runs the watchers of all requests in one batch.
import { getCurrentInstance, getCurrentWatcher } from 'vue'
import type { App, EffectScope } from 'vue'
import { getRequests, inQueuedWatcher } from '../core/current-registry'
import { isInScope, isRenderingTemplate, outsideComponent, outsideSetup } from '../core/vue-internals'
import { piniaOfApp, scopeOfPinia } from '../pinia/pinia-internals'
import { emptyRequest, REQUEST } from './requests'
import type { NitroRequests, ServerRequest } from './requests'

type BoundApp = App & { [REQUEST]?: ServerRequest }

/** The server's requests, if they can be told apart. Without a real AsyncLocalStorage they cannot. */
export function trackedRequests(): NitroRequests | undefined {
  const requests = getRequests<NitroRequests>()
  return requests?.followsAwaits ? requests : undefined
}

/** The request of the calling code's async context. It may have ended, or have no app. */
export function callingRequest(): ServerRequest | undefined {
  return trackedRequests()?.request()
}

/** The request that a Vue app renders for. An app that the user's code created has none. */
export function requestOfApp(app: App | undefined): ServerRequest | undefined {
  return (app as BoundApp | undefined)?.[REQUEST]
}

/** Makes the app the request's, so that its `runWithContext` enters the request. Nuxt's and Pinia's go through it. */
export function bindApp(requests: NitroRequests, request: ServerRequest, app: App): void {
  const { runWithContext } = app
  ;(app as BoundApp)[REQUEST] = request
  app.runWithContext = <T>(fn: () => T): T => {
    // What runs for a named app is the same whoever calls, so its look-ups do not count for the caller.
    const { lookUps } = requests
    try {
      const isInRequest = !requests.followsAwaits || requests.request() === request
      return isInRequest ? runWithContext(fn) : requests.run(request, () => runWithContext(fn))
    }
    finally {
      requests.lookUps = lookUps
    }
  }
}

/** Runs a function of something that belongs to `app`, such as a Pinia action, in that app's request. */
export function runForApp<T>(app: App | undefined, fn: () => T): T {
  const requests = trackedRequests()
  const owner = requestOfApp(app)
  if (!requests || !owner) return fn()
  const { lookUps } = requests
  try {
    if (requests.request() === owner) return inQueuedWatcher() ? app!.runWithContext(fn) : fn()
    if (owner.holds) return app!.runWithContext(fn)
    // It has outlived its request, so it may be kept at module level. Neither request's data may reach the other.
    return requests.run(emptyRequest(), fn)
  }
  finally {
    requests.lookUps = lookUps
  }
}

/** Whether the call is in a queued watcher that may belong to another request than `request`. */
export function mayBeForeignWatcher(request: ServerRequest): boolean {
  if (!inQueuedWatcher()) return false
  const { rendering } = trackedRequests()!
  if (rendering.size === (rendering.has(request) ? 1 : 0)) return false

  const { app, appScope } = request.registry ?? {}
  const pinia = piniaOfApp(app)
  const owns = (scope?: EffectScope): boolean => !!scope && isInScope(getCurrentWatcher()!, scope)
  return !owns(appScope) && !owns(pinia && scopeOfPinia(pinia))
}

/** Whether the calling code may not use what belongs to `owner`. What has no owner is everyone's. */
export function isForeign(owner: ServerRequest | undefined): boolean {
  const requests = owner && trackedRequests()
  return !!requests && (requests.request() !== owner || mayBeForeignWatcher(owner))
}

const inForeignComponent = (): boolean => isForeign(requestOfApp(getCurrentInstance()?.appContext.app))

/**
 * Runs `fn` without the component of another request. After an await in a setup, Vue leaves the component current for
 * a microtask, in which another request's code can resume. It then hides even a component that is rendering.
 */
export function pastForeignComponent<T>(fn: () => T): T {
  if (!inForeignComponent()) return fn()
  return outsideSetup(() => inForeignComponent() ? outsideComponent(fn) : fn())
}

/** Whether one of the request's templates is running, also behind another request's component and its scope. */
export function isRenderingOwnTemplate(): boolean {
  return inForeignComponent() ? !!pastForeignComponent(getCurrentInstance) : isRenderingTemplate()
}
