// Which Pinia a call on the server means. Pinia's own answer is a process-wide variable, or a component that
// Vue has left current after an await, and under load both are often another request's.
import { getCurrentInstance, hasInjectionContext } from 'vue'
import { getRequests, inQueuedWatcher } from '../core/current-registry'
import { fail, warn } from '../core/diagnostics'
import { outsideComponent } from '../core/vue-internals'
import { piniaOfApp } from '../pinia/pinia-internals'
import type { Pinia } from '../pinia/pinia-internals'
import type { NitroRequests, ServerRequest } from '../server/requests'

// Keyed by the Pinia, so it keeps no request alive.
const owners = new WeakMap<Pinia, ServerRequest>()

// How many requests' Pinias are in use, and which stores have warned. Neither holds anything of a request.
let piniasInUse = 0
const warned = new Set<string>()

// The Pinia of the action or getter on the stack. It is put back before any other code runs.
let running: Pinia | undefined

// Another Pinia than its own that a request has just made active. Only that request reads it, for one turn.
let activated: { pinia: Pinia, request: ServerRequest } | undefined

/** Without a real async context nothing is known, and Pinia is left to itself. */
function currentRequest(): ServerRequest | undefined {
  const requests = getRequests<NitroRequests>()
  return requests?.followsAwaits ? requests.request() : undefined
}

function piniaOf(request: ServerRequest): Pinia | undefined {
  const pinia = piniaOfApp(request.registry?.app)
  if (pinia && !owners.has(pinia) && request.holds) {
    owners.set(pinia, request)
    piniasInUse++
    request.cleanups.push(() => piniasInUse--)
  }
  return pinia
}

/** Whether the running code may be another request's, although the async context and the current component agree. */
function contextIsBorrowed(own: Pinia): boolean {
  const inForeignAction = running !== undefined && running !== own && owners.has(running)
  return inForeignAction || inQueuedWatcher()
}

/** Whether what Vue injects is right: under `runWithContext`, in the request's own component, or in an app that is no request's. */
function injectionIsRight(own: Pinia | undefined): boolean {
  const instance = getCurrentInstance()
  if (!instance) return hasInjectionContext()
  const { app, config } = instance.appContext
  const pinia = piniaOfApp(app)
  const isOfNoRequest = pinia && !('$nuxt' in config.globalProperties || owners.has(pinia))
  if (isOfNoRequest || (pinia && pinia === own && !contextIsBorrowed(own))) return true
  return outsideComponent(hasInjectionContext)
}

/** Vue runs the queued watchers of all requests in one async context, which proves nothing unless there is one request. */
function checkWatcher(name: string, own: Pinia | undefined): void {
  if (piniasInUse > (own ? 1 : 0)) fail('pinia-in-watcher', { name })
  if (own && !warned.has(name)) {
    warned.add(name)
    warn('pinia-in-watcher', { name })
  }
}

/** For a request that has no Pinia yet, or none any more. */
function refuseForeign(name: string, request: ServerRequest, active: Pinia | undefined): undefined {
  const owner = active && owners.get(active)
  if (owner && owner !== request) fail('foreign-pinia', { name })
}

/** The Pinia for a call that names none, or `undefined` where Pinia's own choice stands. Throws when that would be another request's. */
export function piniaForCall(name: string, getActivePinia?: () => Pinia | undefined): Pinia | undefined {
  const request = currentRequest()
  if (!request) return
  const own = piniaOf(request)
  if (injectionIsRight(own)) return request.registry && !own ? refuseForeign(name, request, getActivePinia?.()) : undefined

  // A shared queue can call one request's action from the async context of another.
  if (running) return running
  if (activated?.request === request) {
    // This is either the code that chose it, or the request's own code, resumed since.
    return owners.has(activated.pinia) ? fail('foreign-pinia', { name }) : activated.pinia
  }
  if (inQueuedWatcher()) checkWatcher(name, own)
  return own ?? refuseForeign(name, request, getActivePinia?.())
}

/** Pinia makes the instance that a call names the active one, and the calls right after it may rely on that. */
export function noteActivePinia(pinia: Pinia | undefined, by: 'setActivePinia' | 'argument'): void {
  const request = currentRequest()
  activated = undefined
  if (!request || !pinia || pinia === piniaOf(request)) return
  const owner = owners.get(pinia)
  if (owner === request || (!owner && by === 'argument')) return

  const noted = activated = { pinia, request }
  queueMicrotask(() => {
    if (activated === noted) activated = undefined
  })
}

/** Runs an action or a getter, in which a `useStore()` means the Pinia of its store. */
export function runInPinia<T>(pinia: Pinia | undefined, fn: () => T): T {
  const outer = running
  running = pinia ?? outer
  try {
    return fn()
  }
  finally {
    running = outer
  }
}
