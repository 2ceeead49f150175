// Which Pinia a call on the server means. Pinia's own answer is a process-wide variable, or a component that
// Vue has left current after an await, and under load both are often another request's.
// server/caller.ts says which request is calling. This file adds the Pinias that belong to no request.
import { getCurrentInstance, hasInjectionContext } from 'vue'
import type { App } from 'vue'
import { inQueuedWatcher } from '../core/current-registry'
import { fail, warn } from '../core/diagnostics'
import { outsideComponent } from '../core/vue-internals'
import { appOfPinia, piniaOfApp } from '../pinia/pinia-internals'
import type { Pinia } from '../pinia/pinia-internals'
import { callingRequest, mayBeForeignWatcher, requestOfApp, runForApp } from '../server/caller'
import type { ServerRequest } from '../server/requests'

// Which stores have warned. It holds nothing of a request.
const warned = new Set<string>()

// The Pinia of the action or getter on the stack. It is put back before any other code runs.
let running: Pinia | undefined

// Another Pinia than its own that a request has just made active. Only that request reads it, for one turn.
let activated: { pinia: Pinia, request: ServerRequest } | undefined

const piniaOf = (request: ServerRequest): Pinia | undefined => piniaOfApp(request.registry?.app)

const REQUEST_APP: unique symbol = Symbol.for('nuxt-cache-store:request-app')

/** The app of the Pinia's request. Pinia knows only the app that installed it last, which can be one of the user's. */
function requestAppOf(pinia: (Pinia & { [REQUEST_APP]?: App }) | undefined): App | undefined {
  const app = appOfPinia(pinia)
  if (requestOfApp(app)) pinia![REQUEST_APP] = app
  return pinia?.[REQUEST_APP]
}

const ownerOf = (pinia: Pinia | undefined): ServerRequest | undefined => requestOfApp(requestAppOf(pinia))

/**
 * Whether what Vue injects is right: under `runWithContext`, in the request's own component, or in an app that is no
 * request's.
 */
function injectionIsRight(request: ServerRequest): boolean {
  // An action of a store that has outlived its request runs in a request with no app.
  if (!request.registry && running) return false
  const app = getCurrentInstance()?.appContext.app
  if (!app) return hasInjectionContext()
  const owner = requestOfApp(app)
  if (piniaOfApp(app) && (!owner || (owner === request && !inQueuedWatcher()))) return true
  return outsideComponent(hasInjectionContext)
}

/** The same watcher may be refused under load, so it is reported when it works too. */
function checkWatcher(name: string, request: ServerRequest): void {
  if (mayBeForeignWatcher(request)) fail('pinia-in-watcher', { name })
  if (piniaOf(request) && !warned.has(name)) {
    warned.add(name)
    warn('pinia-in-watcher', { name })
  }
}

/** For a request that has no Pinia yet, or none any more. */
function refuseForeign(name: string, request: ServerRequest, active: Pinia | undefined): undefined {
  const owner = ownerOf(active)
  if (owner && owner !== request) fail('foreign-pinia', { name })
}

/**
 * The Pinia for a call that names none, or `undefined` where Pinia's own choice stands. Throws when that would be
 * another request's.
 */
export function piniaForCall(name: string, getActivePinia?: () => Pinia | undefined): Pinia | undefined {
  const request = callingRequest()
  if (!request) return
  const own = piniaOf(request)
  if (injectionIsRight(request)) {
    return request.registry && !own ? refuseForeign(name, request, getActivePinia?.()) : undefined
  }

  if (running) return running
  if (activated?.request === request) {
    // This is either the code that chose it, or the request's own code, resumed since.
    return ownerOf(activated.pinia) ? fail('foreign-pinia', { name }) : activated.pinia
  }
  if (inQueuedWatcher()) checkWatcher(name, request)
  return own ?? refuseForeign(name, request, getActivePinia?.())
}

/** Pinia makes the instance that a call names the active one, and the calls right after it may rely on that. */
export function noteActivePinia(pinia: Pinia | undefined, by: 'setActivePinia' | 'argument'): void {
  const request = callingRequest()
  activated = undefined
  if (!request || !pinia) return
  const owner = ownerOf(pinia)
  if (owner === request || (!owner && by === 'argument')) return

  const noted = activated = { pinia, request }
  queueMicrotask(() => {
    if (activated === noted) activated = undefined
  })
}

/** Runs an action or a getter in the request of its store. A `useStore()` in it means the Pinia of that store. */
export function runInPinia<T>(pinia: Pinia | undefined, fn: () => T): T {
  const outer = running
  running = pinia ?? outer
  try {
    return runForApp(requestAppOf(pinia), fn)
  }
  finally {
    running = outer
  }
}
