import type { NitroApp } from 'nitropack/types'
import { installRequests } from '../server/async-context'
import { OpenRequest, VISITOR_LEFT } from '../server/open-request'
import type { Visitors } from '../server/open-request'
import { REQUEST } from '../server/requests'
import type { RequestEvent } from '../server/requests'
import { feedsCache, isPartOfPage } from './nitro-internals'
import { holdStreams, requestOf } from './render-hooks'
import type { RenderHooks } from './render-hooks'

type H3Event = Parameters<NitroApp['h3App']['handler']>[0]

const visitors: Visitors<H3Event> = {
  feedsCache: event => feedsCache(event.context),
  onDisconnect(event, listener) {
    const response = event.node?.res
    if (!response) return
    function closed(): void {
      if (response.writableEnded) return
      // For logs, and for a cache of the app's own, which must not take the rest of this render for a page.
      response.statusCode = VISITOR_LEFT
      listener()
    }
    if (response.destroyed) closed()
    else response.once('close', closed)
  },
}

/** For Nitro 2: puts each request in its own async context, and ends it when nothing more can render for it. */
export default function isolateRequests({ h3App, hooks }: NitroApp): void {
  const requests = installRequests()

  const { handler } = h3App
  h3App.handler = Object.assign((event: H3Event) => {
    const request = new OpenRequest(requests, visitors, event)
    if (event.path && isPartOfPage(event.path)) request.page = requests.request()
    ;(event as RequestEvent).context[REQUEST] = request
    return request.serve(() => handler(event))
  }, handler)

  // h3 handles an error after its handler has ended. The error page is for the same visitor.
  const onError = h3App.options?.onError
  if (onError) {
    h3App.options.onError = (error, event) => {
      if (!requestOf(event)?.isAbandonment(error)) return new OpenRequest(requests, visitors, event).serve(() => onError(error, event))
      event.node.res.end()
    }
  }

  // A stale `swr` route renders after its response, under `waitUntil`.
  hooks.hook('request', (event) => {
    const { waitUntil } = event
    event.waitUntil = (promise) => {
      requestOf(event)?.holdUntil(promise)
      waitUntil(promise)
    }
  })

  holdStreams(hooks as unknown as RenderHooks)
}
