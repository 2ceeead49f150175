// Every use of an internal of Nitro, or of Nuxt's server, is here. test/e2e/server/visitors-suite.ts and
// test/e2e/suites/isolation.ts fail when one changes: scripts/test runs them on Nitro 2, and scripts/test-range on
// Nitro 3, Bun and Deno. compatibility/nitro*.ts report a change, except of the URLs in `isPartOfPage` and of the
// error handlers. Without those, a render only runs on after its visitor has left, or logs that.
import type { NitroApp } from 'nitropack/types'

export type H3Event = Parameters<NitroApp['h3App']['handler']>[0]

export type WebRequest = Request & { context?: object, waitUntil?: (promise: unknown) => void }

/** What we need of Nitro 3, whose types an app on Nitro 2 does not have. */
export interface Nitro3App {
  h3: { fetch: (request: WebRequest) => Response | Promise<Response> }
}

export interface Nitro3Event {
  req: WebRequest
  context: object
  waitUntil: (promise: unknown) => void
}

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

function rulesOf({ routeRules, _nitro }: CacheContext): CacheRules {
  return routeRules ?? _nitro?.routeRules ?? {}
}

/** Whether the response goes to a cache, and so to other visitors. */
export function feedsCache(context: object): boolean {
  const { cache, swr, isr, prerender } = rulesOf(context)
  return Boolean(import.meta.prerender || (context as CacheContext).cache || cache || swr || isr || prerender)
}

export function isCachedByHost(context: object): boolean {
  return !!rulesOf(context).isr
}

interface HasHeaders {
  headers: object
}

/** An event of either major. */
export interface AnyEvent extends HasHeaders {
  method: string
  context: object
  req?: HasHeaders
  node?: { req?: HasHeaders }
  web?: { request?: HasHeaders }
}

/** Each object through which h3 or an app reads the request's headers. */
export function holdersOfHeaders(event: AnyEvent): HasHeaders[] {
  const holders = [event, event.req, event.node?.req, event.web?.request]
  return holders.filter(holder => holder?.headers) as HasHeaders[]
}

/** Whether Nuxt asks itself for this URL to render a part of a page: an island, or the error page. */
export function isPartOfPage(url: string): boolean {
  return url.includes('/__nuxt_island/') || url.includes('/__nuxt_error')
}

/**
 * Adds a middleware to Nitro 3 that runs last, around the route's handler. A cached route skips it. Isolation does not
 * rest on it, so if h3 has no such list, compatibility/nitro3-plugin.ts only warns.
 */
export function addInnermostMiddleware(h3: object, middleware: (event: unknown, next: () => unknown) => unknown): void {
  (h3 as { '~middleware'?: unknown[] })['~middleware']?.push(middleware)
}

/** Nitro 3: wraps the way in of every request. A sub-request can go around `nitroApp.fetch`, but not around this. */
export function aroundFetch({ h3 }: Nitro3App, wrapper: (request: WebRequest, next: () => unknown) => unknown): void {
  const { fetch } = h3
  h3.fetch = request => wrapper(request, () => fetch(request)) as Promise<Response>
}

/**
 * Nitro 3: makes an event use `waitUntil` where its request's own cannot be replaced, as on Bun and Deno.
 * The cache calls that of `event.req`, so a cached route gets a copy of the request. Others keep the runtime's own.
 */
export function replaceFixedWaitUntil(event: Nitro3Event, waitUntil: (promise: unknown) => void): void {
  const original = event.req
  let replacement: WebRequest | undefined

  function copy(): WebRequest {
    const { runtime, ip, context } = Object.getOwnPropertyDescriptors(original)
    const added = Object.entries({ runtime, ip, context, waitUntil: { value: waitUntil } }).filter(([, found]) => found)
    return Object.defineProperties(new Request(original), Object.fromEntries(added) as PropertyDescriptorMap)
  }

  event.waitUntil = waitUntil
  if (original.method !== 'GET' && original.method !== 'HEAD') return
  Object.defineProperty(event, 'req', {
    configurable: true,
    enumerable: true,
    get: () => replacement ?? (feedsCache(event.context) ? replacement = copy() : original),
    set: request => replacement = request,
  })
}

/** Nitro 2: wraps the way in of every request, as Nitro's own `asyncContext` does. */
export function aroundHandler({ h3App }: NitroApp, wrapper: (event: H3Event, next: () => unknown) => unknown): void {
  const { handler } = h3App
  h3App.handler = Object.assign((event: H3Event) => wrapper(event, () => handler(event)), handler)
}

/** Nitro 2: wraps the handling of a request's error, which h3 starts after the request's handler has ended. */
export function aroundErrorHandler(
  { h3App: { options } }: NitroApp,
  wrapper: (error: unknown, event: H3Event, next: () => unknown) => unknown,
): void {
  const onError = options?.onError
  if (onError) options.onError = (error, event) => wrapper(error, event, () => onError(error, event))
}

/** Nitro 2: gives an event of our own what Nitro gives a visitor's, without calling the app's hooks. */
export function prepareEvent({ h3App, hooks }: NitroApp, event: H3Event): unknown {
  const { callHook } = hooks
  hooks.callHook = async () => {}
  try {
    return h3App.options.onRequest!(event)
  }
  finally {
    hooks.callHook = callHook
  }
}

/** Nitro 2: the `waitUntil` of the platform, which `event.waitUntil` passes its promise on to. */
export function platformWaitUntil(event: H3Event, promise: Promise<unknown>): void {
  event.context.waitUntil?.(promise)
}

export interface CapturesErrors {
  captureError?: (error: Error, context: { event?: never, tags?: string[] }) => void
}

/** Keeps some errors from Nitro's `error` hook, of those that Nuxt reports when it renders the error page inline. */
export function filterCapturedErrors(
  nitroApp: CapturesErrors,
  keep: (error: unknown, event: unknown) => boolean,
): void {
  const { captureError } = nitroApp
  nitroApp.captureError = (error, context) => keep(error, context?.event) ? captureError?.(error, context) : undefined
}
