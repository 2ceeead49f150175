import { installRequests } from '../server/async-context'
import { OpenRequest, VISITOR_LEFT } from '../server/open-request'
import type { Host } from '../server/open-request'
import { REQUEST } from '../server/requests'
import { addInnermostMiddleware, aroundFetch, feedsCache, isPartOfPage, replaceFixedWaitUntil } from './nitro-internals'
import type { CapturesErrors, Nitro3App, Nitro3Event, WebRequest } from './nitro-internals'
import { holdStreams, ignoreAbandonments, requestOf } from './render-hooks'
import type { RenderHooks } from './render-hooks'

type RequestHook = { hook: (name: 'request', listener: (event: Nitro3Event) => void) => void }

type NitroApp = Nitro3App & CapturesErrors & { hooks: RenderHooks & RequestHook }

/** A request as it came in, with the host's own `waitUntil`. */
interface Arrival {
  incoming: WebRequest
  waitUntil: WebRequest['waitUntil']
}

/** A stale `swr` route renders after its response, under `waitUntil`. */
function holdingWaitUntil(request: OpenRequest<Arrival>, { incoming, waitUntil }: Arrival): (promise: unknown) => void {
  return (promise) => {
    request.holdUntil(promise)
    waitUntil?.call(incoming, promise)
  }
}

/** For Nitro 3: puts each request in its own async context, and ends it when nothing more can render for it. */
export default function isolateRequests(nitroApp: NitroApp): void {
  const requests = installRequests()
  // For the requests whose `waitUntil` is read-only: the one that their event gets.
  const unassigned = new WeakMap<WebRequest, (promise: unknown) => void>()
  const host: Host<Arrival> = {
    onDisconnect({ incoming: { signal } }, listener) {
      if (signal.aborted) listener()
      else signal.addEventListener('abort', listener, { once: true })
    },
    feedsCache: ({ incoming }) => feedsCache(incoming.context!),
    waitUntil: ({ incoming, waitUntil }, promise) => waitUntil?.call(incoming, promise),
    captureError: (_arrival, error) => nitroApp.captureError?.(error as Error, { tags: ['cache-store'] }),
  }

  aroundFetch(nitroApp, (incoming, next) => {
    const arrival = { incoming, waitUntil: incoming.waitUntil }
    const request = new OpenRequest(requests, host, arrival)
    if (isPartOfPage(incoming.url)) request.page = requests.request()
    // A sub-request can come with the very context of its parent.
    const { context = {} } = incoming
    incoming.context = Object.assign(REQUEST in context ? { ...context } : context, { [REQUEST]: request })

    const waitUntil = holdingWaitUntil(request, arrival)
    if (!Reflect.set(incoming, 'waitUntil', waitUntil)) unassigned.set(incoming, waitUntil)
    return request.serve(next)
  })

  nitroApp.hooks.hook('request', (event) => {
    const waitUntil = unassigned.get(event.req)
    if (unassigned.delete(event.req)) replaceFixedWaitUntil(event, waitUntil!)
  })

  // Nobody is there to see the error page of a visitor who left.
  addInnermostMiddleware(nitroApp.h3, (event, next) => {
    const request = requestOf(event)
    if (!request) return next()
    return request.serve(next).catch((error) => {
      if (!request.isAbandonment(error)) throw error
      return new Response(null, { status: VISITOR_LEFT })
    })
  })

  holdStreams(nitroApp.hooks)
  ignoreAbandonments(nitroApp)
}
