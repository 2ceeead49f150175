import type { ServerResponse } from 'node:http'
import type { ServerHttp2Stream } from 'node:http2'
import type { NitroApp } from 'nitropack/types'
import { installRequests } from '../server/async-context'
import { OpenRequest, VISITOR_LEFT } from '../server/open-request'
import type { Host } from '../server/open-request'
import { REQUEST } from '../server/requests'
import type { RequestEvent } from '../server/requests'
import { aroundErrorHandler, aroundHandler, feedsCache, isPartOfPage, platformWaitUntil } from './nitro-internals'
import type { H3Event } from './nitro-internals'
import { holdStreams, ignoreAbandonments, requestOf } from './render-hooks'
import type { RenderHooks } from './render-hooks'

function onDisconnect(event: H3Event, listener: () => void): void {
  const response: (ServerResponse & { stream?: ServerHttp2Stream }) | undefined = event.node?.res
  if (!response) return
  const closed = (): void => {
    if (response.writableEnded) return
    // For logs, and for a cache of the app's own, which must not take the rest of this render for a page.
    response.statusCode = VISITOR_LEFT
    listener()
  }
  // An HTTP/2 response has no `destroyed`.
  if (response.destroyed || response.stream?.destroyed) closed()
  else response.once('close', closed)
}

/** A stale `swr` route renders after its response, under `waitUntil`. The app may assign one of its own later. */
function holdDuringWaitUntil(event: H3Event): void {
  let holding: H3Event['waitUntil']
  function set(waitUntil: H3Event['waitUntil']): void {
    holding = (promise) => {
      requestOf(event)?.holdUntil(promise)
      waitUntil.call(event, promise)
    }
  }
  set(event.waitUntil)
  Object.defineProperty(event, 'waitUntil', { get: () => holding, set })
}

/** For Nitro 2: puts each request in its own async context, and ends it when nothing more can render for it. */
export default function isolateRequests(nitroApp: NitroApp): void {
  const requests = installRequests()
  const host: Host<H3Event> = {
    onDisconnect,
    feedsCache: event => feedsCache(event.context),
    waitUntil: platformWaitUntil,
    captureError: (event, error) => nitroApp.captureError(error as Error, { event, tags: ['cache-store'] }),
  }

  aroundHandler(nitroApp, (event, next) => {
    const request = new OpenRequest(requests, host, event)
    if (event.path && isPartOfPage(event.path)) request.page = requests.request()
    ;(event as RequestEvent).context[REQUEST] = request
    return request.serve(next)
  })

  // The error page is for the same visitor.
  aroundErrorHandler(nitroApp, (error, event, next) => {
    if (!requestOf(event)?.isAbandonment(error)) return new OpenRequest(requests, host, event).serve(next)
    event.node.res.end()
  })

  nitroApp.hooks.hook('request', holdDuringWaitUntil)
  holdStreams(nitroApp.hooks as unknown as RenderHooks)
  ignoreAbandonments(nitroApp)
}
