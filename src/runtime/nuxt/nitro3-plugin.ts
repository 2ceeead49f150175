import { installRequests } from '../server/async-context'
import { OpenRequest, VISITOR_LEFT } from '../server/open-request'
import type { Visitors } from '../server/open-request'
import { REQUEST } from '../server/requests'
import { addInnermostMiddleware, feedsCache, isPartOfPage } from './nitro-internals'
import { holdStreams, requestOf } from './render-hooks'
import type { RenderHooks } from './render-hooks'

// What this needs of Nitro 3, whose types an app on Nitro 2 does not have.
type WebRequest = Request & { context?: object, waitUntil?: (promise: unknown) => void }

interface NitroApp {
  h3: { fetch: (request: WebRequest) => Response | Promise<Response> }
  hooks: RenderHooks
}

const visitors: Visitors<WebRequest> = {
  feedsCache: ({ context }) => feedsCache(context!),
  onDisconnect({ signal }, listener) {
    if (signal.aborted) listener()
    else signal.addEventListener('abort', listener, { once: true })
  },
}

/** For Nitro 3: puts each request in its own async context, and ends it when nothing more can render for it. */
export default function isolateRequests({ h3, hooks }: NitroApp): void {
  const requests = installRequests()

  // Not `nitroApp.fetch`, which a sub-request can go around.
  const { fetch } = h3
  h3.fetch = (incoming) => {
    const request = new OpenRequest(requests, visitors, incoming)
    if (isPartOfPage(incoming.url)) request.page = requests.request()
    // A sub-request can come with the very context of its parent.
    const { context = {} } = incoming
    incoming.context = Object.assign(REQUEST in context ? { ...context } : context, { [REQUEST]: request })

    // A stale `swr` route renders after its response, under `waitUntil`.
    const { waitUntil } = incoming
    incoming.waitUntil = (promise) => {
      request.holdUntil(promise)
      waitUntil?.call(incoming, promise)
    }
    return request.serve(() => fetch(incoming))
  }

  // Nobody is there to see the error page of a visitor who left.
  addInnermostMiddleware(h3, (event, next) => {
    const request = requestOf(event)
    if (!request) return next()
    return request.serve(next).catch((error) => {
      if (!request.isAbandonment(error)) throw error
      return new Response(null, { status: VISITOR_LEFT })
    })
  })

  holdStreams(hooks)
}
