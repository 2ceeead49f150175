// Keeps count of the requests that render. A host can drop one without a word, as workerd does after a connection
// reset, and a render can wait for ever. Neither may count as under way, or hold its entries, for good.
import { warn } from '../core/diagnostics'
import type { NitroRequests, ServerRequest } from './requests'

/** In milliseconds. Hosts and proxies give a page up well before. */
export const LONGEST_RENDER = 5 * 60_000

// A breakpoint or a build's slow source may take any time.
const hasLimit = !import.meta.dev && !import.meta.prerender

/** Ends the requests that are over the limit. It needs no timer, which a host would drop along with its request. */
function expireOverdue({ rendering }: NitroRequests, now: number): void {
  for (const [request, since] of rendering) {
    if (now - since < LONGEST_RENDER) return
    rendering.delete(request)
    warn('request-expired')
    try {
      request.expire()
    }
    catch (error) {
      // workerd lets no request abort what another has started.
      console.error(error)
    }
  }
}

/** Call it when a request gets an app. The error page can be its second. */
export function startRendering(requests: NitroRequests, request: ServerRequest): void {
  if (requests.rendering.has(request)) return
  const now = Date.now()
  if (hasLimit) expireOverdue(requests, now)
  requests.rendering.set(request, now)
  request.cleanups.push(() => requests.rendering.delete(request))
  request.keepAlive()
}
