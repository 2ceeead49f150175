// A host caches an `isr` page for everyone. Nitro hides the visitor only from the pages that it caches itself.
import { holdersOfHeaders, isCachedByHost } from './nitro-internals'
import type { AnyEvent } from './nitro-internals'

/** They say where the page is and how to send it. Any other header may be a credential. */
const KEPT = /^(?::|x-(?:nuxt|nitro)-|(?:host|x-forwarded-(?:host|port|proto)|accept|accept-encoding|user-agent)$)/i

const isKept = ([name]: [string, unknown]): boolean => KEPT.test(name)

/** If the host will cache this page, takes the visitor's cookies and other headers out of its request. */
export function hideVisitorIfCached(event: AnyEvent): void {
  if (!isCachedByHost(event.context) || !['GET', 'HEAD'].includes(event.method)) return
  for (const holder of holdersOfHeaders(event)) {
    const { headers } = holder
    // A copy, since a runtime's own headers can be immutable.
    const value = Symbol.iterator in headers
      ? new Headers([...headers as Iterable<[string, string]>].filter(isKept))
      : Object.fromEntries(Object.entries(headers).filter(isKept))
    Object.defineProperty(holder, 'headers', { value, configurable: true, writable: true })
  }
}
