// Every use of an internal of Nitro, or of Nuxt's server, is here. test/e2e/server/visitors-suite.ts and the tests of
// a stale cached route fail when one changes: scripts/test runs them on Nitro 2, scripts/test-range on Nitro 3.

interface CacheRules {
  cache?: unknown
  swr?: unknown
  isr?: unknown
  prerender?: unknown
}

/** Nitro 2 sets `cache` inside a cached handler. Each major has its own place for the matched route rules. */
interface CacheContext {
  cache?: unknown
  routeRules?: CacheRules
  _nitro?: { routeRules?: CacheRules }
}

/** Whether the response goes to a cache, and so to other visitors. */
export function feedsCache(context: object): boolean {
  const { cache, routeRules, _nitro } = context as CacheContext
  const rules = routeRules ?? _nitro?.routeRules
  return Boolean(import.meta.prerender || cache || rules?.cache || rules?.swr || rules?.isr || rules?.prerender)
}

/** Whether Nuxt asks itself for this URL to render a part of a page: an island, or the error page. */
export function isPartOfPage(url: string): boolean {
  return url.includes('/__nuxt_island/') || url.includes('/__nuxt_error')
}

/** Adds a middleware to Nitro 3 that runs last, around the route's handler. A cached route skips it. */
export function addInnermostMiddleware(h3: object, middleware: (event: unknown, next: () => unknown) => unknown): void {
  (h3 as { '~middleware': unknown[] })['~middleware'].push(middleware)
}
